//go:build !amd64

package simd

func matMul(c, a, b []float32, p product) { matMulGo(c, a, b, p, 0) }
func tanh(x []float32)                    { tanhGo(x) }
func gate(x, by []float32)                { gateGo(x, by) }

func mulHalves(_, _ []float32, _ Halves) bool { return false }
