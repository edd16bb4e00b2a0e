package simd

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asmgen . -kernels simd -out ../simd/kernels_amd64.s

// GODEBUG=cpu.avx2=off switches the assembly off.
var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// HasAVX512 says that the wide kernels are worth running; GODEBUG=cpu.avx512f=off leaves them out.
// The first processors with AVX-512 lower their clock for it. They lack VBMI2.
var HasAVX512 = hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VBMI2

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func axpyAVX2(alpha float32, x, y []float32)

//go:noescape
func mulAddAVX2(sum, x, y []float32)

//go:noescape
func scaleAVX2(alpha float32, x []float32)

//go:noescape
func fourRowsAVX2(dst *[4]float32, matrix, x []float32)

//go:noescape
func fromInt16AVX2(dst []float32, raw []byte, scale float32)

func dot(a, b []float32) float32 {
	if hasAVX2 {
		return dotAVX2(a, b)
	}
	return dotGo(a, b)
}

func axpy(alpha float32, x, y []float32) {
	if hasAVX2 {
		axpyAVX2(alpha, x, y)
	} else {
		axpyGo(alpha, x, y)
	}
}

func mulAdd(sum, x, y []float32) {
	if hasAVX2 {
		mulAddAVX2(sum, x, y)
	} else {
		mulAddGo(sum, x, y)
	}
}

func scale(alpha float32, x []float32) {
	if hasAVX2 {
		scaleAVX2(alpha, x)
	} else {
		scaleGo(alpha, x)
	}
}

func matVec(dst, matrix, x []float32) {
	row := 0
	for ; hasAVX2 && row+4 <= len(dst); row += 4 {
		fourRowsAVX2((*[4]float32)(dst[row:]), matrix[row*len(x):], x)
	}
	for ; row < len(dst); row++ {
		dst[row] = dot(matrix[row*len(x):][:len(x)], x)
	}
}

func fromInt16(dst []float32, raw []byte, scale float32) {
	if hasAVX2 {
		fromInt16AVX2(dst, raw, scale)
	} else {
		fromInt16Go(dst, raw, scale)
	}
}
