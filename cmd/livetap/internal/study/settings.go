package study

import (
	"time"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/wave"
	"github.com/livetap/livetap/model"
)

// What the paper prescribes.
const (
	pulseHeight    = 85
	pulseHalfWidth = 30 // ticks
	horizon        = model.Tick(33)
	leak           = 0.03
	courant        = 0.1
	roughness      = 0.8
	peakReach      = 30 // ticks
	peakThreshold  = 5
)

// window is a stretch of a trial.
type window struct{ from, to time.Duration }

func (w window) holds(at time.Duration) bool { return at >= w.from && at < w.to }

// keep returns the times that lie in the window.
func (w window) keep(times []time.Duration) []time.Duration {
	var kept []time.Duration
	for _, at := range times {
		if w.holds(at) {
			kept = append(kept, at)
		}
	}
	return kept
}

// What the paper leaves open.
const (
	trialLength = 62 * time.Second
	trialTicks  = model.Tick(trialLength / model.TickLength)
	// firstOnset lets the first pulse rise from zero.
	firstOnset = pulseHalfWidth * model.TickLength

	noise  = 1e-4
	probes = 200 // p units that a readout hears

	sampleTicks = 2  // between the samples that a readout learns from
	updateTicks = 50 // the paper's update_step
	updateSteps = 30 // the paper's iterative_step
)

// scoredWindow begins when the last readout is frozen.
var scoredWindow = window{24 * time.Second, trialLength - 2*time.Second}

// layerSettings describes one reservoir and the calibration of its readout.
type layerSettings struct {
	damping   float64
	input     layer.Input
	probeRows layer.Rows

	calibration window
	memory      time.Duration // in which a sample's weight falls to 1/e; zero never forgets
	penalty     float64
	// lowering is taken off the target. The peak threshold is only 6% of a pulse,
	// and any ripple in a silence at zero would cross it.
	lowering float32
}

// settings holds whatever differs between the layers, or from the paper.
// docs/methods/study.md gives the measurement behind each difference.
type settings struct {
	tatum, tactus, motor layerSettings

	restDamping float64       // the Motor layer's kp before a predicted silence
	switchFrom  time.Duration // when Higher Cognition begins to set it
	listenUntil time.Duration // when Higher Cognition stops hearing the input
}

func defaultSettings() settings {
	fastEnd := layer.Rows{First: 0, End: 5}
	return settings{
		tatum: layerSettings{
			damping: 0.02, input: layer.Input{Rows: fastEnd, Spread: 0.005}, probeRows: fastEnd,
			calibration: window{0, 6 * time.Second}, memory: 1500 * time.Millisecond, penalty: 3e-4,
		},
		tactus: layerSettings{
			damping:     0.005,
			input:       layer.Input{Rows: layer.Rows{First: 0, End: wave.Side / 2}, Spread: 0.002},
			probeRows:   layer.Rows{First: wave.Side / 2, End: wave.Side},
			calibration: window{12 * time.Second, 18 * time.Second}, penalty: 1e-3, lowering: 30,
		},
		motor: layerSettings{
			damping: 0.05, input: layer.Input{Rows: fastEnd, Spread: 0.007}, probeRows: fastEnd,
			calibration: window{12 * time.Second, 24 * time.Second}, memory: 3 * time.Second, penalty: 1e-3, lowering: 30,
		},
		restDamping: -0.05,
		switchFrom:  6 * time.Second,
		listenUntil: trialLength,
	}
}

func (s settings) damping() []float64 {
	return []float64{s.tatum.damping, s.tactus.damping, s.motor.damping}
}

// The layers' places in the sequence of seeds.
const (
	tatumPlace = iota
	tactusPlace
	motorPlace
	places
)

func (s layerSettings) newLayer(seed, place uint64) *layer.Layer {
	seed = seed*places + place
	return layer.New(layer.Config{
		Wave: wave.Config{
			Courant: courant, Leak: leak, Damping: s.damping, Noise: noise, Roughness: roughness,
			Seed: seed, NoiseSeed: seed,
		},
		Inputs: []layer.Input{s.input}, ProbeRows: s.probeRows, Probes: probes,
	})
}
