package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/wave"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	leak        = 0.03
	tatumProbes = 47
	// TatumFeatures is the size of the Tatum readout: p units, then the teacher's curve.
	TatumFeatures = tatumProbes + 1
	// decisionTicks is how much further than Motor the Tatum layer looks, which
	// gives Higher Cognition time to move or suppress a tap.
	decisionTicks ticks = 7
	// TargetWidth is the standard deviation of a pulse that a readout is taught.
	TargetWidth seconds = 0.02
)

// liveWaves is the reservoir of each live layer. The wiring is fixed, because
// pretrained weights belong to it; the user's seed sets the noise. The velocity
// units are damped, or they would drain the tap strip's resting pressure.
func liveWaves(wiring, noiseSeed uint64) wave.Config {
	return wave.Config{
		Courant: 0.5, Leak: leak, Damping: 0.001, VelocityDamping: 0.006, Noise: 1e-3, Roughness: 0.8,
		Seed: wiring, NoiseSeed: noiseSeed<<2 | wiring,
	}
}

// tatumLayer pulses wherever a hit could fall.
type tatumLayer struct {
	layer   *layer.Layer
	readout *calibration
	peaks   *layer.PeakPicker
	memory  *memory.Memory
	waves   bool
	observe func(ahead seconds, features []float32)
	outputs trace
	// The teacher's last value, the hit that it was based on, and what remains of its jumps.
	taught, jump float32
	basis        seconds
}

func newTatum(config Config, lead ticks, remembered *memory.Memory) *tatumLayer {
	return &tatumLayer{
		layer: layer.New(layer.Config{
			Wave:      liveWaves(1, config.Seed),
			Inputs:    []layer.Input{{Rows: layer.AllRows, Spread: 0.3}},
			ProbeRows: layer.AllRows, Probes: tatumProbes,
		}),
		readout: newCalibration(TatumFeatures, config.Weights.Tatum.Weights[:TatumFeatures], lead, 0, fit{memory: 8, penalty: 3, floor: 50}),
		peaks:   layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.15, Before: 3, After: 1, Spacing: 7}),
		memory:  remembered,
		observe: config.OnTatum,
		waves:   config.Without&TatumWaves == 0,
	}
}

func (t *tatumLayer) step(m moment) (position Cue) {
	ahead := m.now + t.readout.lead
	output := t.teach(ahead)
	if t.waves {
		t.layer.Feed(m.heard)
		t.layer.Probe(t.readout.features)
		t.readout.features[tatumProbes] = output
		if t.observe != nil {
			t.observe(ahead.seconds(), t.readout.features)
		}
		t.readout.learn(m, t.memory.WasPosition)
		output = t.readout.read(0)
	}
	t.outputs.push(output)
	return announce(t.peaks, output, ahead, m.stopped)
}

// teach is the teacher's curve. Each hit redraws it, and the jump is spread
// over some ticks so that it does not pass for a peak.
func (t *tatumLayer) teach(ahead ticks) float32 {
	if last := t.memory.LastHit(); last != t.basis {
		t.basis, t.jump = last, t.taught-t.memory.Positions((ahead-1).seconds())
	}
	const jumpKeep = 0.85
	t.jump = jumpKeep*t.jump + 1e-9
	t.taught = t.memory.Positions(ahead.seconds()) + t.jump
	return t.taught
}

// announce makes a cue of a readout's peak, unless the drummer has stopped.
func announce(peaks *layer.PeakPicker, output float32, ahead ticks, stopped bool) Cue {
	peak, found := peaks.Step(output)
	if !found || stopped {
		return Cue{}
	}
	// The limit keeps rounding from taking a peak below the least lead allowed.
	ago := seconds(peak.TicksAgo) * TickLength * 0.999
	return Cue{Announced: true, At: ahead.seconds() - ago}
}
