package wave

import "github.com/livetap/livetap/internal/simd"

//go:generate go run -C ../asmgen . -kernels wave -out ../wave/kernel_amd64.s

// stepAVX2 takes a field and its gains by their first elements.
//
//go:noescape
func stepAVX2(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)

func step(f *field, g *gains, drive, pressureNoise, downNoise, acrossNoise *[Cells]float32) {
	if simd.Accelerated() {
		stepAVX2(&f.pressure[0], &g.leak, &drive[0], &pressureNoise[0], &downNoise[0], &acrossNoise[0])
	} else {
		stepGo(f, g, drive, pressureNoise, downNoise, acrossNoise)
	}
}
