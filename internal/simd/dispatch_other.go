//go:build !amd64

package simd

func dot(a, b []float32) float32                         { return dotGo(a, b) }
func axpy(alpha float32, x, y []float32)                 { axpyGo(alpha, x, y) }
func mulAdd(sum, x, y []float32)                         { mulAddGo(sum, x, y) }
func scale(alpha float32, x []float32)                   { scaleGo(alpha, x) }
func fromInt16(dst []float32, raw []byte, scale float32) { fromInt16Go(dst, raw, scale) }

func matVec(dst, matrix, x []float32) {
	for i := range dst {
		dst[i] = dotGo(matrix[i*len(x):][:len(x)], x)
	}
}
