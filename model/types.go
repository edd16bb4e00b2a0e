// Package model is the streaming hierarchy of wave reservoirs: Tatum, Tactus,
// Higher Cognition and Motor. It knows ticks and hits, not sound.
package model

import (
	"fmt"
	"time"
)

// TickLength is the time that one Step covers.
const TickLength = 6 * time.Millisecond

// The range and the usual value of Config.Horizon.
const (
	MinHorizon     = 50 * time.Millisecond
	MaxHorizon     = 500 * time.Millisecond
	DefaultHorizon = 200 * time.Millisecond
)

// Tick counts steps of the model.
type Tick int64

// Time is the end of tick t on the input's clock.
func (t Tick) Time() time.Duration { return time.Duration(t) * TickLength }

// Config is all that the model is told.
type Config struct {
	Horizon time.Duration // how far ahead predictions are announced, at least
	Seed    uint64        // of the reservoirs' noise
}

// Validate reports a setting that the model cannot work with.
func (c Config) Validate() error {
	if c.Horizon < MinHorizon || c.Horizon > MaxHorizon {
		return fmt.Errorf("a horizon of %v is out of range: choose %v to %v", c.Horizon, MinHorizon, MaxHorizon)
	}
	return nil
}

// Hit is a stroke that was heard.
type Hit struct {
	At       time.Duration
	Strength float32    // 0 to 1; zero if unknown
	Bands    [3]float32 // low, middle and high strength; zero if unknown
}

// Kind says what a Prediction foresees.
type Kind uint8

// The kinds of prediction.
const (
	Tap  Kind = iota + 1 // a hit: a peak of the Motor readout
	Rest                 // a silent tatum position, at which the Motor layer is suppressed
	Beat                 // a peak of the Tactus readout
)

// Prediction is an announcement about the future. It is never revised.
type Prediction struct {
	Kind       Kind
	At         time.Duration
	Confidence float32 // of a Tap: the chance of a hit within 50 ms
}

// Activity is what the layers put out in one tick.
type Activity struct {
	// Ahead is the moment that the next four fields speak of, a little beyond
	// the horizon. The readouts peak at about 1. Tatum and Tactus rest near 0;
	// Motor rests a little below, and dives far below while it is suppressed.
	Ahead                time.Duration
	Tatum, Tactus, Motor float32
	Suppressed           bool // the Motor layer's damping is switched

	// Beta is the 13–30 Hz envelope of the Motor layer's p units at this tick,
	// and Spectrum their 0–30 Hz in 3 Hz bins. Only relative size has meaning.
	Beta     float32
	Spectrum [10]float32
}

// State is how far the model has got with the rhythm.
type State uint8

// The states.
const (
	Listening State = iota // no rhythm to follow
	Learning               // hits come, but few are foreseen
	Locked                 // most hits are foreseen
)

// Status describes what the model has learned.
type Status struct {
	State State
	BPM   float64 // zero until the tempo can be trusted
	// Steps[:StepCount] is the chance of a hit at each tatum of the pattern's
	// cycle, and Playhead the step that sounds now.
	Steps     [32]float32
	StepCount int
	Playhead  int
}

// Field is the pressure across a layer's grid, from the fast end (row 0) to
// the slow end.
type Field [40][40]float32
