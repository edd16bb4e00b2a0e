package layer

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/wave"
)

func TestAnInputReachesOnlyItsOwnRowsAtFirst(t *testing.T) {
	fed := Rows{First: 4, End: 8}
	l := New(Config{
		Wave:   wave.Config{Courant: 0.1, Leak: 0.03},
		Inputs: []Input{{Rows: AllRows, Spread: 1}, {Rows: fed, Mean: 0.5}}, ProbeRows: fed, Probes: 10,
	})
	l.Feed(0, 2)
	want := 0.03 * math.Tanh(1)
	for i, p := range l.Pressure() {
		if row := i / wave.Side; (p > 1e-6) != (row >= fed.First && row < fed.End) {
			t.Fatalf("row %d has pressure %g", row, p)
		}
	}
	probed := make([]float32, 10)
	l.Probe(probed)
	for _, p := range probed {
		if math.Abs(float64(p)-want) > 1e-4 {
			t.Fatalf("probed %g, want %g", p, want)
		}
	}
}

func TestRidgeReachesTheExactSolutionWithForgetting(t *testing.T) {
	const features, keep, floor = 12, 0.97, 0.5
	random := rand.New(rand.NewPCG(1, 0))
	ridge := NewRidge(RidgeConfig{Features: features, Targets: 3, Keep: keep, Floor: floor})
	gram, cross := mat.NewSymDense(features, nil), mat.NewVecDense(features, nil)
	for range 300 {
		x, exact, target := make([]float32, features), mat.NewVecDense(features, nil), float32(random.NormFloat64())
		for i := range x {
			x[i] = float32(random.NormFloat64())
			exact.SetVec(i, float64(x[i]))
		}
		ridge.Learn(x, target, 0, -2*target)
		gram.ScaleSym(keep, gram)
		gram.SymRankOne(gram, 1, exact)
		cross.ScaleVec(keep, cross)
		cross.AddScaledVec(cross, float64(target), exact)
	}
	for i := range features {
		gram.SetSym(i, i, gram.At(i, i)+floor)
	}
	var want mat.VecDense
	if err := want.SolveVec(gram, cross); err != nil {
		t.Fatal(err)
	}
	for range 6 {
		ridge.Refine(4)
	}
	for i, weight := range ridge.Weights {
		if exact := []float64{1, 0, -2}[i/features] * want.AtVec(i%features); math.Abs(float64(weight)-exact) > 1e-4 {
			t.Errorf("weight %d is %g, want %g", i, weight, exact)
		}
	}
	ridge.Reset()
	if ridge.Refine(4); slices.Max(ridge.Weights) != 0 || slices.Min(ridge.Weights) != 0 {
		t.Errorf("weights after Reset are %v", ridge.Weights)
	}
}

func TestPeaksArePlacedBetweenTicks(t *testing.T) {
	picker := NewPeakPicker(PeakConfig{Threshold: 0.5, Before: 2, After: 2, Spacing: 10})
	var found []float64
	for tick := range 80 {
		var value float64
		// The second is too close to the first, and the third too low.
		for _, bump := range [][2]float64{{10.3, 1}, {17, 0.9}, {40, 0.4}, {59.6, 0.8}} {
			value = max(value, bump[1]-0.05*math.Pow(float64(tick)-bump[0], 2))
		}
		if peak, ok := picker.Step(float32(value)); ok {
			found = append(found, math.Round(100*(float64(tick)-peak.TicksAgo))/100)
		}
	}
	if want := []float64{10.3, 59.6}; !slices.Equal(found, want) {
		t.Errorf("peaks at %v, want %v", found, want)
	}
}

func TestLogisticOnASpanLearnsAPattern(t *testing.T) {
	const pattern = "10110010"
	span := NewSpan(12)
	readout := NewLogistic(len(span), 0.05, 0)
	for step := range 400 {
		span.Trigger()
		event := float32(pattern[step%len(pattern)] - '0')
		if chance := nn.Sigmoid(readout.LogOdds(span)); step > 380 && math.Abs(float64(chance-event)) > 0.1 {
			t.Errorf("step %d: chance %.2f of %g", step, chance, event)
		}
		readout.Learn(span, 0, event)
		span.Mark(0, event == 1)
	}
}
