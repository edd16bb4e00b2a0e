package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// decisionTicks is how much further than the taps the readouts look, which
	// gives Higher Cognition time to move or suppress one.
	decisionTicks ticks = 7
	// positionWidth is the standard deviation of the pulses that the readout is taught.
	positionWidth seconds = 0.02
	// wavesShare is the waves' part in the full model's positions.
	wavesShare = 0.1
	// wavesFloor is the ripple of the waves' readout that is no position.
	wavesFloor = 0.07
)

// tatumLayer pulses wherever a hit could fall.
type tatumLayer struct {
	*forecaster
	memory  *memory.Memory
	peaks   *layer.PeakPicker
	outputs trace
	// The teacher's last value, the hit that it was based on, and what remains of its jumps.
	taught, jump float32
	basis        seconds
}

func newTatum(config Config, lead ticks, remembered *memory.Memory) *tatumLayer {
	wiring := layer.Config{
		Wave:      liveWaves(1, config.Seed, 0.35, 0.004, 0),
		Inputs:    []layer.Input{{Rows: layer.AllRows, Spread: 0.3}},
		ProbeRows: layer.AllRows, Probes: 127,
	}
	return &tatumLayer{
		forecaster: newForecaster(wiring, 1, lead, 0, config.Without&TatumWaves != 0, fit{memory: 8, penalty: 0.06, steps: 3}),
		memory:     remembered,
		peaks:      layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.15, Before: 3, After: 1, Spacing: 7}),
	}
}

func (t *tatumLayer) step(m moment) (position Cue) {
	t.Feed(m.hit)
	t.read(m.now, m.learning, func(at seconds, targets []float32) { targets[0] = t.memory.WasPosition(at, positionWidth) })
	ahead, output := m.now+t.lead, t.forecasts[0][0]-wavesFloor
	if !m.wavesOnly {
		output = t.foresee(ahead) + wavesShare*max(0, output)
	}
	t.outputs.push(output)
	return announce(t.peaks, output, ahead, m.stopped)
}

// foresee is the memory's curve of positions. Each hit redraws it, and the jump
// is spread over some ticks so that it does not pass for a peak.
func (t *tatumLayer) foresee(ahead ticks) float32 {
	if last := t.memory.LastHit(); last != t.basis {
		t.basis, t.jump = last, t.taught-t.memory.Positions((ahead-1).seconds())
	}
	const jumpKeep = 0.85
	t.jump = jumpKeep*t.jump + 1e-9
	t.taught = t.memory.Positions(ahead.seconds()) + t.jump
	return t.taught
}

// announce makes a cue of a readout's peak, unless it is muted.
func announce(peaks *layer.PeakPicker, output float32, ahead ticks, muted bool) Cue {
	peak, found := peaks.Step(output)
	if !found || muted {
		return Cue{}
	}
	// The limit keeps rounding from taking a peak below the least lead allowed.
	ago := seconds(peak.TicksAgo) * TickLength * 0.999
	return Cue{Announced: true, At: ahead.seconds() - ago}
}
