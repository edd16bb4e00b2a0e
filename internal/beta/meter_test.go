package beta

import (
	"math"
	"slices"
	"testing"
)

// play shows a meter two seconds of a travelling sine of amplitude 1.
func play(m *Meter, hz float64) {
	field := make([]float32, 100)
	for tick := range 333 {
		for i := range field {
			field[i] = float32(math.Sin(2*math.Pi*hz*tickSeconds*float64(tick) + float64(i)))
		}
		m.Step(field)
	}
}

func TestLevelPassesOnlyTheBetaBand(t *testing.T) {
	for _, c := range []struct{ hz, low, high float64 }{
		{0, 0, 1e-6}, {2, 0, 0.001}, {5, 0, 0.03}, {13, 0.6, 0.8}, {20, 0.85, 1.05}, {30, 0.6, 0.8}, {65, 0, 0.1},
	} {
		m := New()
		play(m, c.hz)
		if level := float64(m.Level()); !(level >= c.low && level <= c.high) {
			t.Errorf("%g Hz reads %g, want %g to %g", c.hz, level, c.low, c.high)
		}
	}
}

func TestSpectrumPeaksInTheSinesBin(t *testing.T) {
	for bin := range Bins {
		m := New()
		play(m, (float64(bin)+0.5)*BinHz)
		spectrum := m.Spectrum()
		if peak := slices.Max(spectrum[:]); spectrum[bin] != peak || peak < 0.8 || peak > 1.2 {
			t.Errorf("a sine in bin %d gives %v", bin, spectrum)
		}
		if far := spectrum[(bin+Bins/2)%Bins]; far > 0.01 {
			t.Errorf("a sine in bin %d leaks %g five bins away", bin, far)
		}
	}
}

func TestLevelFallsQuicklyButNotToDenormals(t *testing.T) {
	m, still := New(), make([]float32, 100)
	play(m, 20)
	for tick := range 20_000 {
		if m.Step(still); tick == 50 && m.Level() > 0.05 {
			t.Errorf("the level is %g after 300 ms of stillness", m.Level())
		}
	}
	for _, past := range m.filters[0] {
		if math.Abs(past[0]) < 1e-30 || m.power < 1e-30 {
			t.Fatalf("the state has decayed to %g, the power to %g", past[0], m.power)
		}
	}
}

func TestStepDoesNotAllocate(t *testing.T) {
	m, field := New(), make([]float32, 1600)
	step := func() {
		for range refreshTicks {
			m.Step(field)
		}
	}
	if n := testing.AllocsPerRun(10, step); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

func BenchmarkStep(b *testing.B) {
	m, field := New(), make([]float32, 1600)
	for b.Loop() {
		m.Step(field)
	}
}
