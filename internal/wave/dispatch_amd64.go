package wave

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asmgen . -kernels wave -out ../wave/kernel_amd64.s

// The assembly takes a field and its gains by their first elements.

//go:noescape
func stepAVX2(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)

//go:noescape
func stepAVX512(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)

// vectorKernels lists those that this processor runs, the fastest last.
// GODEBUG=cpu.avx512f=off leaves out AVX-512, and cpu.avx2=off both.
func vectorKernels() []kernel {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	kernels := []kernel{assembled("avx2", stepAVX2)}
	// The first processors with AVX-512 lower their clock for it. They lack VBMI2.
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2 {
		kernels = append(kernels, assembled("avx512", stepAVX512))
	}
	return kernels
}

func assembled(name string, step func(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)) kernel {
	return kernel{name, func(f *field, g *gains, drive, pressureNoise, downNoise, acrossNoise *[Cells]float32) {
		step(&f.pressure[0], &g.leak, &drive[0], &pressureNoise[0], &downNoise[0], &acrossNoise[0])
	}}
}
