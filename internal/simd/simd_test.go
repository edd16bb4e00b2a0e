package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomFloats(random *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	return x
}

// routines pair each routine with its Go twin. Both write n or n² values to out.
var routines = []struct {
	name        string
	square      bool
	chosen, ref func(out, matrix, x []float32)
}{
	{"Dot", false,
		func(out, _, x []float32) { fill(out, Dot(out, x)) },
		func(out, _, x []float32) { fill(out, dotGo(out, x)) }},
	{"Axpy", false,
		func(out, _, x []float32) { Axpy(0.3, x, out) },
		func(out, _, x []float32) { axpyGo(0.3, x, out) }},
	{"Scale", false,
		func(out, _, _ []float32) { Scale(-1, out) },
		func(out, _, _ []float32) { scaleGo(-1, out) }},
	{"MatVec", false, MatVec,
		func(out, matrix, x []float32) {
			for i := range out {
				out[i] = dotGo(matrix[i*len(x):][:len(x)], x)
			}
		}},
	{"Rank1", true,
		func(out, _, x []float32) { Rank1(out, 0.9, 0.3, x) },
		func(out, _, x []float32) { rank1Go(out, 0.9, 0.3, x) }},
	{"FromInt16", false,
		func(out, _, _ []float32) { FromInt16(out, someBytes[:2*len(out)], 0.25) },
		func(out, _, _ []float32) { fromInt16Go(out, someBytes[:2*len(out)], 0.25) }},
}

var someBytes = func() []byte {
	raw := make([]byte, 512)
	_, _ = rand.NewChaCha8([32]byte{}).Read(raw)
	return raw
}()

func fill(x []float32, value float32) {
	for i := range x {
		x[i] = value
	}
}

func TestRoutinesMatchTheirTwinsAtEveryLength(t *testing.T) {
	const margin = 9 // misaligns the data, and catches a write past either end
	random := rand.New(rand.NewPCG(1, 2))
	for _, routine := range routines {
		for n := range 100 {
			size := n
			if routine.square {
				size = n * n
			}
			matrix, x := randomFloats(random, n*n), randomFloats(random, n+margin)[:n]
			got := randomFloats(random, size+2*margin)
			want := slices.Clone(got)
			routine.chosen(got[margin:][:size], matrix, x)
			routine.ref(want[margin:][:size], matrix, x)
			for i := range got {
				if !(math.Abs(float64(got[i]-want[i])) < 1e-4) {
					t.Fatalf("%s, length %d: element %d is %g, want %g", routine.name, n, i-margin, got[i], want[i])
				}
			}
		}
	}
}

func TestWorkedExamples(t *testing.T) {
	x, product, square := []float32{1, 2}, make([]float32, 5), []float32{2, 4, 6, 8}
	MatVec(product, []float32{1, 0, 0, 1, 1, 1, 2, 3, -1, 4}, x)
	if want := []float32{1, 2, 3, 8, 7}; !slices.Equal(product, want) {
		t.Errorf("MatVec gave %v, want %v", product, want)
	}
	Rank1(square, 0.5, 3, x)
	if want := []float32{4, 8, 9, 16}; !slices.Equal(square, want) {
		t.Errorf("Rank1 gave %v, want %v", square, want)
	}
}

func TestMismatchedLengthsPanic(t *testing.T) {
	short, long := make([]float32, 3), make([]float32, 8)
	for name, call := range map[string]func(){
		"Dot":       func() { Dot(long, short) },
		"Axpy":      func() { Axpy(1, long, short) },
		"MatVec":    func() { MatVec(short, long, short) },
		"FromInt16": func() { FromInt16(long, someBytes[:8], 1) },
		"Rank1":     func() { Rank1(long, 1, 1, short) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

func BenchmarkRoutines(b *testing.B) {
	const n = 160
	random := rand.New(rand.NewPCG(1, 2))
	for _, routine := range routines {
		out, matrix, x := randomFloats(random, n*n), randomFloats(random, n*n), randomFloats(random, n)
		if !routine.square {
			out = out[:n]
		}
		for i, run := range []func(out, matrix, x []float32){routine.chosen, routine.ref} {
			b.Run(routine.name+[]string{"/chosen", "/go"}[i], func(b *testing.B) {
				for b.Loop() {
					run(out, matrix, x)
				}
			})
		}
	}
}
