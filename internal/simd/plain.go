package simd

// tanhLimit is where the approximant reaches 1.
const tanhLimit = 4.97

// TanhOf is the [7/6] Padé approximant of tanh. It is within 1e-4 everywhere
// and exact to rounding near zero, where any error in the slope would act on a
// reservoir as damping or gain.
func TanhOf(x float32) float32 {
	if x > tanhLimit {
		x = tanhLimit
	} else if x < -tanhLimit {
		x = -tanhLimit
	}
	s := x * x
	return x * (((s+378)*s+17325)*s + 135135) / (((28*s+3150)*s+62370)*s + 135135)
}

func dotGo(a, b []float32) float32 {
	var sum float32
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

func axpyGo(alpha float32, x, y []float32) {
	for i, v := range x {
		y[i] += alpha * v
	}
}

func scaleGo(alpha float32, x []float32) {
	for i := range x {
		x[i] *= alpha
	}
}

func rank1Go(matrix []float32, keep, alpha float32, x []float32) {
	for i, xi := range x {
		row, weight := matrix[i*len(x):][:len(x)], alpha*xi
		for j, xj := range x {
			row[j] = keep*row[j] + weight*xj
		}
	}
}

func tanhGo(x []float32) {
	for i, v := range x {
		x[i] = TanhOf(v)
	}
}
