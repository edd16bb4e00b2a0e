package ear

import "math"

// log2 is within 0.01 of the true value, for positive normal x.
func log2(x float32) float32 {
	word := int32(math.Float32bits(x))
	fraction := float32(word&(1<<23-1)) / (1 << 23)
	return float32(word>>23-127) + fraction + 0.3466*fraction*(1-fraction)
}

// squash keeps small log ratios apart and bounds large ones by 3.
func squash(x float32) float32 { return 3 * x / (4 + magnitude(x)) }

func magnitude(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// larger is max, without a branch or max's care for NaN.
func larger(a, b float32) float32 { return (a + b + magnitude(a-b)) / 2 }

func squared(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

func mean(xs []float32) float32 {
	var sum float32
	for _, x := range xs {
		sum += x
	}
	return sum / float32(len(xs))
}
