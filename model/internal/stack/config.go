package stack

import (
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/beat"
)

// Part is a set of the hierarchy's parts.
type Part uint

// The parts that can be switched off, to see what they add.
const (
	TatumWaves  Part = 1 << iota // the readout of the Tatum reservoir
	TactusWaves                  // that of the Tactus reservoir
	Resonance                    // those of Motor's resonant zone
	Expectation                  // Higher Cognition's input to the Motor layer
	Suppression                  // its switching of the Motor layer's damping
)

// Config sets a Stack up.
type Config struct {
	Horizon   seconds
	Seed      uint64
	Hint      beat.Hint
	WavesOnly bool // the paper's model, in which no echo and no network has a say
	Weights   nn.Layers

	Without Part
	// Lift raises the tap strip's resting level, to make up for a missing part.
	Lift float32
	// OnJudge, if set, sees the network's input about each position.
	OnJudge func(position seconds, input *attention.Input)
}
