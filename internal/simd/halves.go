package simd

import "math"

// Halves is a matrix in IEEE half precision. A product with one vector waits on memory, and this halves what it reads.
type Halves []uint16

// Halve rounds matrix, whose sizes must be below 65,504, and returns a packed copy.
func Halve(matrix []float32) Halves {
	const sign, dropped, rebias = 1 << 31, 13, (127 - 15) << 10
	packed := make(Halves, len(matrix))
	for i, x := range matrix {
		bits := (math.Float32bits(x) + 1<<(dropped-1)) >> dropped << dropped
		if size := bits &^ sign >> dropped; size >= rebias+1<<10 {
			matrix[i], packed[i] = math.Float32frombits(bits), uint16(bits&sign>>16|(size-rebias))
		} else {
			matrix[i] = 0 // it would be denormal
		}
	}
	return packed
}

// MulHalves is MatMul for one row a, given also what Halve made of b.
func MulHalves(c, a, b []float32, packed Halves) {
	mustMatch(len(packed), len(a)*len(c))
	if !mulHalves(c, a, packed) {
		MatMul(c, a, b, 1, len(a), len(c), false)
	}
}
