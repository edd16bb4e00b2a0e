package stack

import (
	"math"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	tactusProbes         = 31
	beatWidth    seconds = 0.035
)

// beatGrid is the Tactus teacher's pulse. Its period is zero without one.
type beatGrid struct{ anchor, period seconds }

func gridOf(pulse beat.Pulse) beatGrid {
	return beatGrid{seconds(pulse.Anchor.Seconds()), seconds(pulse.Period.Seconds())}
}

func (g beatGrid) curve(at seconds) float32 {
	if g.period == 0 {
		return 0
	}
	beats := float64((at - g.anchor) / g.period)
	return memory.Bump(seconds(beats-math.Round(beats))*g.period, beatWidth)
}

// tactusLayer pulses on the beat. It is fed at the fast end and read at the slow end.
type tactusLayer struct {
	layer    *layer.Layer
	readout  *calibration
	peaks    *layer.PeakPicker
	waves    bool
	lastBeat seconds
}

func newTactus(config Config, lead ticks) *tactusLayer {
	prior := make([]float32, tactusProbes+1)
	prior[tactusProbes] = 1
	return &tactusLayer{
		layer: layer.New(layer.Config{
			Wave:      liveWaves(2, config.Seed),
			Inputs:    []layer.Input{{Rows: layer.Rows{First: 0, End: 12}, Mean: 0.1, Spread: 0.3}},
			ProbeRows: layer.Rows{First: 26, End: 40}, Probes: tactusProbes,
		}),
		readout: newCalibration(len(prior), prior, lead, 1, fit{memory: 8, penalty: 3, floor: 5}),
		peaks:   layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.5, Before: 4, After: int(confirmTicks), Spacing: 4}),
		waves:   config.Without&TactusWaves == 0,
	}
}

func (t *tactusLayer) step(m moment, tatum float32, teacher beatGrid) (output float32, beat Cue) {
	ahead := m.now + t.readout.lead
	output = teacher.curve(ahead.seconds())
	if t.waves {
		t.layer.Feed(m.heard + tatum)
		t.layer.Probe(t.readout.features)
		t.readout.features[tactusProbes] = output
		t.readout.learn(m, teacher.curve)
		output = t.readout.read(0)
	}
	// A beat carries on through a break, for as long as the teacher holds it.
	beat = announce(t.peaks, output, ahead, teacher.period == 0)
	if !beat.Announced || beat.At-t.lastBeat < teacher.period/2 {
		return output, Cue{}
	}
	t.lastBeat = beat.At
	return output, beat
}
