package stack

import (
	"math"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// beatSpacing is the least time between two beats, in periods.
	beatSpacing = 0.6
	// beatGrace is how far inside the horizon the tracker may move a beat that is then still announced, late.
	beatGrace seconds = 0.1
	// beatWidth is the standard deviation of the pulse on a beat.
	beatWidth seconds = 0.035
)

// beatGrid is the beat tracker's pulse. Its period is zero without one.
type beatGrid struct{ anchor, period seconds }

func gridOf(pulse beat.Pulse) beatGrid {
	return beatGrid{seconds(pulse.Anchor.Seconds()), seconds(pulse.Period.Seconds())}
}

// from is the first beat at or after a moment.
func (g beatGrid) from(at seconds) seconds {
	return g.anchor + g.period*seconds(math.Ceil(float64((at-g.anchor)/g.period)))
}

func (g beatGrid) curve(at seconds) float32 {
	if g.period == 0 {
		return 0
	}
	return memory.Bump(g.from(at-g.period/2)-at, beatWidth)
}

// tactusLayer pulses on the beat. Its waves are slower than the others, and hear the drums that mark a beat.
type tactusLayer struct {
	*forecaster
	peaks    *layer.PeakPicker
	lastBeat seconds
}

func newTactus(config Config, lead ticks) *tactusLayer {
	wiring := layer.Config{
		Wave: liveWaves(2, config.Seed, 0.2, 0.006, 0),
		Inputs: []layer.Input{
			{Rows: layer.AllRows, Spread: 0.15}, // the hits
			{Rows: layer.AllRows, Spread: 0.03}, // Tatum
			{Rows: layer.AllRows, Spread: 0.3},  // the kick
			{Rows: layer.AllRows, Spread: 0.3},  // the snare
		},
		ProbeRows: layer.AllRows, Probes: 95,
	}
	return &tactusLayer{
		forecaster: newForecaster(wiring, 1, lead, 8, config.Without&TactusWaves != 0, fit{memory: 8, penalty: 0.1, steps: 4}),
		peaks:      layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.3, Before: 8, After: 1, Spacing: 4}),
		lastBeat:   never,
	}
}

// step gives the layer's output for the moment of the taps. A beat carries on through a break, for as long as the tracker holds it.
func (t *tactusLayer) step(m moment, tatum float32, pulse beatGrid) (output float32, beat Cue) {
	t.Feed(m.hit, tatum, m.drums[drum.Kick], m.drums[drum.Snare])
	t.read(m.now, m.learning && pulse.period > 0, func(at seconds, targets []float32) { targets[0] = pulse.curve(at) })
	ahead := m.now + t.lead - decisionTicks
	output = t.forecasts[0][decisionTicks]
	beat = announce(t.peaks, output, ahead, pulse.period == 0)
	if !m.wavesOnly {
		output, beat = pulse.curve(ahead.seconds()), t.due(pulse, ahead)
	}
	if !beat.Announced || beat.At-t.lastBeat < beatSpacing*pulse.period {
		return output, Cue{}
	}
	t.lastBeat = beat.At
	return output, beat
}

// due is the tracker's next beat, in the last tick that can announce it in time.
func (t *tactusLayer) due(pulse beatGrid, ahead ticks) Cue {
	if pulse.period == 0 {
		return Cue{}
	}
	soonest := (ahead - confirmTicks).seconds()
	next := pulse.from(max(soonest-beatGrace, t.lastBeat+beatSpacing*pulse.period))
	return Cue{Announced: next < ahead.seconds(), At: max(next, soonest)}
}
