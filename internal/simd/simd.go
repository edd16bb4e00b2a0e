// Package simd holds the float32 vector routines of the program's inner loops.
//
// Each has a plain Go form, and on amd64 an AVX2 form chosen at run time. The
// two round differently. Mismatched lengths are a programming error and panic.
package simd

// Dot returns the inner product of a and b.
func Dot(a, b []float32) float32 {
	mustMatch(len(a), len(b))
	return dot(a, b)
}

// Axpy adds alpha*x to y.
func Axpy(alpha float32, x, y []float32) {
	mustMatch(len(x), len(y))
	axpy(alpha, x, y)
}

// MulAdd adds the product of x and y to sum, element by element.
func MulAdd(sum, x, y []float32) {
	mustMatch(len(x), len(sum))
	mustMatch(len(y), len(sum))
	mulAdd(sum, x, y)
}

// Scale multiplies x by alpha.
func Scale(alpha float32, x []float32) {
	scale(alpha, x)
}

// MatVec sets dst to matrix*x. The matrix is row-major, len(dst) rows of len(x).
func MatVec(dst, matrix, x []float32) {
	mustMatch(len(matrix), len(dst)*len(x))
	matVec(dst, matrix, x)
}

// FromInt16 sets dst to scale times the little-endian 16-bit integers in raw.
func FromInt16(dst []float32, raw []byte, scale float32) {
	mustMatch(len(raw), 2*len(dst))
	fromInt16(dst, raw, scale)
}

func mustMatch(got, want int) {
	if got != want {
		panic("simd: lengths do not match")
	}
}
