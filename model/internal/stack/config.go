package stack

import (
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/beat"
)

// Part is a set of the hierarchy's parts.
type Part uint

// The parts that can be switched off, to see what they add.
const (
	Tatum       Part = 1 << iota // the whole layer, and so Higher Cognition's triggers
	TatumWaves                   // its reservoir, leaving the teacher's curve
	Tactus                       // the whole layer and its teacher
	TactusWaves                  // its reservoir, leaving the teacher's curve
	Expectation                  // Higher Cognition's input to the Motor layer
	Suppression                  // its switching of the Motor layer's damping
	Resonance                    // the readouts of Motor's resonant zone
)

// Config sets a Stack up.
type Config struct {
	Horizon seconds
	Seed    uint64
	Hint    beat.Hint
	Without Part
	// Lift raises the tap strip's resting level, to make up for a missing part.
	Lift    float32
	Weights Weights
	// OnTatum, if set, sees the Tatum readout's features for each moment.
	OnTatum func(ahead seconds, features []float32)
	// OnJudge, if set, sees the evidence about each position.
	OnJudge func(position seconds, input *attention.Input)
}
