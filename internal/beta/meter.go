// Package beta measures the oscillations of a wave field as they happen: the
// envelope of the beta band, and a coarse spectrum.
package beta

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/internal/tick"
)

const (
	// Bins is the number of bins in a spectrum.
	Bins = 10
	// BinHz is the width of each.
	BinHz = 3.0

	tickSeconds = tick.Seconds
	lowHz       = 13.0
	highHz      = 30.0

	units        = 8    // p units that stand for the field
	smoothing    = 0.15 // a tick: a time constant of 37 ms, one beta cycle
	windowTicks  = 56   // one cycle of BinHz
	refreshTicks = 5    // between spectra: as often as a screen is drawn
	// tiny keeps decaying filter states away from denormal numbers.
	tiny = 1e-12
)

// Meter follows a field that it is shown once every 6 ms.
type Meter struct {
	filters [units]bandPass
	power   float64
	// Each sample is stored twice, so that the latest window is contiguous.
	history  [units][2 * windowTicks]float32
	oldest   int
	age      int // of the spectrum, in ticks
	spectrum [Bins]float32
}

// New returns a meter that has seen only stillness.
func New() *Meter {
	return &Meter{}
}

// Step takes the field's p units for one tick.
func (m *Meter) Step(pressure []float32) {
	var sum float64
	for u := range units {
		p := pressure[sampleIndex(u, len(pressure))] + tiny
		m.history[u][m.oldest], m.history[u][m.oldest+windowTicks] = p, p
		band := m.filters[u].step(float64(p))
		sum += band * band
	}
	m.power += smoothing * (sum/units + tiny*tiny - m.power)
	m.oldest = (m.oldest + 1) % windowTicks
	if m.age++; m.age == refreshTicks {
		m.age = 0
		m.refreshSpectrum()
	}
}

// sampleIndex spreads the sampled units evenly over a field. The odd divisor
// keeps them from lining up in one column of a square grid.
func sampleIndex(unit, cells int) int {
	return (2*unit + 1) * cells / (2*units + 1)
}

// Level is the 13–30 Hz envelope: a field that swings by ±1 in mid-band reads 1.
func (m *Meter) Level() float32 {
	return float32(math.Sqrt(2 * m.power))
}

// Spectrum is the amplitude in each 3 Hz bin from 0 to 30 Hz, over the last
// third of a second. It changes every 30 ms.
func (m *Meter) Spectrum() [Bins]float32 {
	return m.spectrum
}

func (m *Meter) refreshSpectrum() {
	var parts [2 * Bins]float32
	var power [Bins]float64
	for u := range units {
		simd.MatVec(parts[:], fourierRows, m.history[u][m.oldest:][:windowTicks])
		for bin := range power {
			re, im := float64(parts[2*bin]), float64(parts[2*bin+1])
			power[bin] += re*re + im*im
		}
	}
	for bin, sum := range power {
		m.spectrum[bin] = float32(math.Sqrt(sum / units))
	}
}

// fourierRows holds a Hann-windowed cosine and sine for the centre of each bin,
// scaled so that a sine there reads its amplitude.
var fourierRows = func() []float32 {
	rows := make([]float32, 2*Bins*windowTicks)
	for bin := range Bins {
		for t := range windowTicks {
			window := 2 * (1 - math.Cos(2*math.Pi*(float64(t)+0.5)/windowTicks)) / windowTicks
			sin, cos := math.Sincos(2 * math.Pi * (float64(bin) + 0.5) * BinHz * tickSeconds * float64(t))
			rows[2*bin*windowTicks+t] = float32(window * cos)
			rows[(2*bin+1)*windowTicks+t] = float32(window * sin)
		}
	}
	return rows
}()
