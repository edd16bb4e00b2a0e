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
	var even, odd float32 // two sums do not wait on each other
	for i := 1; i < len(xs); i += 2 {
		even, odd = even+xs[i-1], odd+xs[i]
	}
	return (even + odd + float32(len(xs)%2)*xs[len(xs)-1]) / float32(len(xs))
}
