package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	motorProbes = 127
	// confirmTicks is how long after a peak it is known to be one.
	confirmTicks ticks = 1
	// stripGain is the tap strip's input weight. It keeps the strip's pulses
	// slow enough for a tanh unit to follow.
	stripGain = 0.25
)

// The tap strip's kp, usually and at a rest. Once switched, it dives for
// suppressionTicks and needs about as long to recover.
const (
	tapDamping             = 0.7
	restDamping            = -1
	suppressionTicks ticks = 6
	// stripDelay is how far the strip's pressure lags its drive.
	stripDelay = TickLength * (1 - tapDamping) / tapDamping
)

// What drives the tap strip.
const (
	restingDrive     = -1.1
	tatumDrive       = 0.7
	forecastDrive    = 0.6
	expectationDrive = 3
)

// Long memory and clean suppression need opposite damping, so the Motor grid
// has two zones. The rows between them keep the one's waves out of the other's readout.
var (
	resonantRows = layer.Rows{First: 0, End: 34}
	stripRows    = layer.Rows{First: 34, End: 40}
	tapRows      = layer.Rows{First: 37, End: 40}
)

// motorLayer taps. Its resonant zone rings with the hits, and readouts of that
// zone forecast the next ones. The forecast, the Tatum pulse and Higher
// Cognition's expectation drive the tap strip, which rests a little below zero
// and whose pressure peaks are the taps. Negative damping makes that resting
// pressure grow, and so swallows a tap.
type motorLayer struct {
	layer     *layer.Layer
	readout   *calibration
	forecasts [2]trace // with a long memory and a short one
	peaks     *layer.PeakPicker
	memory    *memory.Memory
	without   Part
	lead      ticks
	resting   float32

	suppressedUntil ticks
}

func newMotor(config Config, lead ticks, remembered *memory.Memory) *motorLayer {
	return &motorLayer{
		layer: layer.New(layer.Config{
			Wave: liveWaves(3, config.Seed),
			Inputs: []layer.Input{
				{Rows: resonantRows, Spread: 0.15},  // the hits
				{Rows: resonantRows, Spread: 0.05},  // Tatum
				{Rows: resonantRows, Spread: 0.025}, // Tactus
				{Rows: stripRows, Mean: stripGain},
			},
			ProbeRows: resonantRows, Probes: motorProbes,
		}),
		readout: newCalibration(motorProbes+1, nil, lead+decisionTicks+1, 2,
			fit{memory: 25, penalty: 0.07, floor: 0.003},
			fit{memory: 3, penalty: 0.15, floor: 0.003}),
		peaks:  layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.01, Before: 3, After: int(confirmTicks), Spacing: 8}),
		memory: remembered, without: config.Without, lead: lead, resting: restingDrive + config.Lift,
	}
}

// suppress switches the strip's damping for the position that Tatum has just
// found, or ends the last suppression if that position is to be tapped.
func (l *motorLayer) suppress(now ticks, silent bool) {
	if l.suppressedUntil = now; silent && l.without&Suppression == 0 {
		l.suppressedUntil = now + suppressionTicks
	}
}

func (l *motorLayer) suppressed(now ticks) bool { return now < l.suppressedUntil }

// step takes the other layers' output for the moment lead ticks ahead.
func (l *motorLayer) step(m moment, tatum, tactus, expectation float32) (output float32, tap Cue) {
	damping := tapDamping
	if l.suppressed(m.now) {
		damping = restDamping
	}
	l.layer.SetRowDamping(stripRows.First, stripRows.End, damping)
	forecast := (l.forecasts[0][decisionTicks] + l.forecasts[1][decisionTicks]) / 2
	l.layer.Feed(m.heard, tatum, tactus, l.resting+tatumDrive*tatum+forecastDrive*forecast+expectationDrive*expectation)
	if l.without&Resonance == 0 {
		l.forecast(m)
	}
	cells := tapRows.Cells(l.layer.Pressure())
	for _, p := range cells {
		output += p
	}
	output *= tapDamping / (leak * stripGain * expectationDrive) / float32(len(cells))
	return output, announce(l.peaks, output, m.now+l.lead, m.stopped)
}

func (l *motorLayer) forecast(m moment) {
	l.layer.Probe(l.readout.features)
	l.readout.features[motorProbes] = 0.15 // a bias, about as large as a p unit
	l.readout.learn(m, func(at seconds) float32 { return memory.Bump(l.memory.Nearest(at)-at, TargetWidth) })
	for i := range l.forecasts {
		l.forecasts[i].push(l.readout.read(i))
	}
}

// describe tells Higher Cognition what the resonant zone expects at the latest Tatum peak.
func (l *motorLayer) describe() (features [2]attention.Forecast) {
	if l.without&Resonance == 0 {
		for i := range l.forecasts {
			features[i] = attention.Forecast{Curve: l.forecasts[i].curve(), Skill: skillScale.Of(l.readout.skill(i))}
		}
	}
	return features
}
