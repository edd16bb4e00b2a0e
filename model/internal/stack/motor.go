package stack

import (
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/wave"
)

const (
	// motorProbes and a bias make a multiple of 32, as in each layer.
	motorProbes   = 255
	resonantEnd   = 34 // rows
	resonantCells = resonantEnd * wave.Side
	// confirmTicks is how long after a peak it is known to be one.
	confirmTicks ticks = 1
	// stripGain is the tap strip's input weight. It keeps the strip's pulses
	// slow enough for a tanh unit to follow.
	stripGain = 0.25
	// fullDrive is the drive at which the Motor readout is 1.
	fullDrive = 3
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

// stripMix is what drives the tap strip.
type stripMix struct{ resting, tatum, forecast, expectation float32 }

var (
	fullMix  = stripMix{resting: -1.1, tatum: 0.7, forecast: 0.6, expectation: fullDrive}
	wavesMix = stripMix{resting: -1.15, tatum: 0.6, forecast: fullDrive}
)

// wavesCaution lowers the strip as the forecast gets better than poorSkill. In playing that
// repeats, half a peak is no hit; in playing that varies, it is the best there is.
const wavesCaution, poorSkill = 1.05, 0.43

// Long memory and clean suppression need opposite damping, so the Motor grid
// has two zones. The rows between them keep the one's waves out of the other's readout.
var (
	resonantRows = layer.Rows{First: 0, End: resonantEnd}
	stripRows    = layer.Rows{First: resonantEnd, End: 40}
	tapRows      = layer.Rows{First: 37, End: 40}
)

// motorLayer taps. Its resonant zone rings with the hits and with each drum,
// and readouts of that zone forecast them. The forecast, the Tatum pulse and
// Higher Cognition's expectation drive the tap strip, which rests a little
// below zero and whose pressure peaks are the taps. Negative damping makes that
// resting pressure grow, and so swallows a tap.
type motorLayer struct {
	*forecaster
	senses  *senses
	peaks   *layer.PeakPicker
	without Part
	lift    float32

	suppressedUntil ticks
}

func newMotor(config Config, lead ticks, heard *senses) *motorLayer {
	wiring := layer.Config{
		// The velocity units are damped, or they would drain the tap strip's resting pressure.
		Wave: liveWaves(3, config.Seed, 0.33, 0.0005, 0.0045),
		Inputs: []layer.Input{
			{Rows: resonantRows, Spread: 0.1},  // the hits
			{Rows: resonantRows, Spread: 0.18}, // the kick
			{Rows: resonantRows, Spread: 0.18}, // the snare
			{Rows: resonantRows, Spread: 0.18}, // the cymbals
			{Rows: resonantRows, Spread: 0.02}, // Tatum
			{Rows: resonantRows, Spread: 0.02}, // Tactus
			{Rows: stripRows, Mean: stripGain},
		},
		ProbeRows: resonantRows, Probes: motorProbes,
	}
	return &motorLayer{
		forecaster: newForecaster(wiring, motorTargets, lead, 16, config.Without&Resonance != 0,
			fit{memory: 25, penalty: 0.075, steps: 2},
			fit{memory: 2.5, penalty: 0.15, steps: 4}),
		peaks:  layer.NewPeakPicker(layer.PeakConfig{Threshold: 0.01, Before: 3, After: int(confirmTicks), Spacing: 8}),
		senses: heard, without: config.Without, lift: config.Lift,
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

// upper is what the other layers tell Motor in one tick.
type upper struct {
	// The readouts of their waves, which go to the resonant zone.
	tatumWaves, tactusWaves float32
	// For the moment of the taps, to the strip.
	tatum, expectation float32
}

// step gives the Motor readout for the moment ahead.
func (l *motorLayer) step(m moment, ahead ticks, told upper) (output float32, tap Cue) {
	damping, mix := tapDamping, fullMix
	if l.suppressed(m.now) {
		damping = restDamping
	}
	if m.wavesOnly {
		mix = wavesMix
		mix.resting -= wavesCaution * max(0, l.skill(anyHit)-poorSkill)
	}
	l.SetRowDamping(stripRows.First, stripRows.End, damping)
	strip := mix.resting + l.lift + mix.tatum*told.tatum + mix.forecast*l.forecasts[anyHit][decisionTicks] + mix.expectation*told.expectation
	l.Feed(m.hit, m.drums[drum.Kick], m.drums[drum.Snare], m.drums[drum.Cymbal], told.tatumWaves, told.tactusWaves, strip)
	l.read(m.now, m.learning, l.senses.teach)
	cells := tapRows.Cells(l.Pressure())
	for _, p := range cells {
		output += p
	}
	output *= tapDamping / (leak * stripGain * fullDrive) / float32(len(cells))
	return output, announce(l.peaks, output, ahead, m.stopped)
}

// chances is what the resonant zone expected so many ticks ago, give or take two.
func (l *motorLayer) chances(ago ticks) (c chances) {
	c.hit = l.forecasts[anyHit].highest(ago)
	for which := range c.drums {
		c.drums[which] = l.forecasts[firstDrum+which].highest(ago)
	}
	return c
}
