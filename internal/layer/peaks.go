package layer

import "math"

// PeakConfig says what counts as a peak. Distances are in ticks.
type PeakConfig struct {
	Threshold     float32
	Before, After int // a peak is the largest value this far to each side; at least 1
	Spacing       int // and this far from the last peak
}

// Peak is a maximum of a readout.
type Peak struct {
	// TicksAgo is its distance from the latest value: After, give or take the
	// half tick that a parabola through its neighbours adds.
	TicksAgo float64
	Height   float32
}

// PeakPicker finds the peaks of a stream, After ticks late.
type PeakPicker struct {
	config    PeakConfig
	window    []float32
	sinceLast int
}

// NewPeakPicker builds a picker that has seen only zeros.
func NewPeakPicker(config PeakConfig) *PeakPicker {
	return &PeakPicker{config: config, window: make([]float32, config.Before+1+config.After), sinceLast: math.MaxInt32}
}

// Step takes the next value and reports a peak that it confirms.
func (p *PeakPicker) Step(value float32) (Peak, bool) {
	copy(p.window, p.window[1:])
	p.window[len(p.window)-1] = value
	if p.sinceLast < p.config.Spacing {
		p.sinceLast++
	}
	centre := p.config.Before
	left, height, right := p.window[centre-1], p.window[centre], p.window[centre+1]
	if height <= p.config.Threshold || height <= left || p.sinceLast < p.config.Spacing {
		return Peak{}, false
	}
	for _, other := range p.window {
		if other > height {
			return Peak{}, false
		}
	}
	p.sinceLast = 0
	shift := 0.5 * float64(right-left) / (float64(height-left) + float64(height-right))
	return Peak{TicksAgo: float64(p.config.After) - shift, Height: height}, true
}
