//go:build !amd64

package wave

func step(f *field, g *gains, drive, pressureNoise, downNoise, acrossNoise *[Cells]float32) {
	stepGo(f, g, drive, pressureNoise, downNoise, acrossNoise)
}
