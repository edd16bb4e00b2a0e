package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	motorProbes = 127
	// confirmTicks is how long after a peak it is known to be one.
	confirmTicks ticks = 2

	gateDamping      = 0.4
	restDamping      = -0.12
	suppressionTicks = 10
)

var (
	resonantRows = layer.Rows{First: 0, End: 34}
	gateRows     = layer.Rows{First: 34, End: 40}
	gateProbes   = layer.Rows{First: 38, End: 40}
	waveShare    = float32(knob("share", 0.5))
	gateGain     = float32(knob("gate", 10))
)

type motorLayer struct {
	layer   *layer.Layer
	readout *calibration
	peaks   *layer.PeakPicker
	memory  *memory.Memory
	without Part
	lead    ticks

	forecasts  [decisionTicks + 1]float32
	restLeft   int
	suppressed bool
}

func newMotor(config Config, lead ticks, remembered *memory.Memory) *motorLayer {
	m := &motorLayer{
		layer: layer.New(layer.Config{
			Wave: liveWaves(3, config.Seed),
			Inputs: []layer.Input{
				{Rows: resonantRows, Spread: knob("win", 0.3)},
				{Rows: resonantRows, Spread: knob("wtat", 0.1)},
				{Rows: resonantRows, Spread: knob("wtac", 0.1)},
				{Rows: gateRows, Mean: 0.1},
			},
			ProbeRows: resonantRows, Probes: motorProbes,
		}),
		readout: newCalibration(make([]float32, motorProbes+1), lead+decisionTicks, 2,
			fit{memory: seconds(knob("mmem", 12)), penalty: knob("mpen", 0.15), floor: 0.01}),
		peaks:  layer.NewPeakPicker(layer.PeakConfig{Threshold: float32(knob("thr", 0.2)), Before: 3, After: int(confirmTicks), Spacing: 8}),
		memory: remembered, without: config.Without, lead: lead,
	}
	m.layer.SetRowDamping(gateRows.First, gateRows.End, gateDamping)
	return m
}

func (l *motorLayer) resonate(m moment, tatum, tactus float32) {
	if l.without&MotorWaves != 0 {
		return
	}
	damping := gateDamping
	if l.suppressed = l.restLeft > 0; l.suppressed {
		l.restLeft--
		damping = restDamping
	}
	l.layer.SetRowDamping(gateRows.First, gateRows.End, damping)
	l.layer.Feed(m.heard, tatum, tactus, tatum)
	if l.without&Resonance != 0 {
		return
	}
	l.layer.Probe(l.readout.features)
	l.readout.features[motorProbes] = 0.3
	l.readout.learn(m, func(at seconds) float32 { return memory.Bump(l.memory.Nearest(at)-at, 0.022) })
	copy(l.forecasts[1:], l.forecasts[:])
	l.forecasts[0] = l.readout.read(0)
}

func (l *motorLayer) forecast() (value, slope float32) {
	return 2 * l.forecasts[1], 5 * (l.forecasts[0] - l.forecasts[2])
}

func (l *motorLayer) suppress() {
	if l.without&Suppression == 0 {
		l.restLeft = suppressionTicks
	}
}

func (l *motorLayer) read(m moment, expectation float32) (output float32, tap Cue) {
	var gate float32
	cells := gateProbes.Cells(l.layer.Pressure())
	for _, p := range cells {
		gate += p
	}
	gate /= float32(len(cells))
	output = (1-waveShare)*expectation + waveShare*l.forecasts[decisionTicks] - gateGain*gate
	return output, announce(l.peaks, output, m.now+l.lead, m.stopped)
}
