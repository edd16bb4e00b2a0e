package stack

import (
	"math"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

// The field is scaled to a length of 1, so one step moves the log-odds of a like field by drumRate times the error.
const drumRate, drumDecay = 0.8, 0.0005

// drumReadouts say which drums a hit will hold, in the full model. Each is a
// logistic readout of Motor's p units at the position, added to what the network
// knows. They learn at hits only, so they spend nothing on when a hit comes.
type drumReadouts [drum.Kinds][motorProbes]float32

// listenTo keeps the state of Motor's resonant zone with a position.
func (p *position) listenTo(motor *forecaster) {
	field := p.field[:]
	copy(field, motor.features) // zeros if it is silenced
	simd.Scale(float32(1/math.Sqrt(float64(simd.Dot(field, field))+1e-9)), field)
}

// chance is that of a drum, if the position holds a hit.
func (d *drumReadouts) chance(which int, p *position) float32 {
	return nn.Sigmoid(p.verdict.Drums[which] + simd.Dot(d[which][:], p.field[:]))
}

// learn takes one step down the cross-entropy, for a hit whose strokes have all been heard.
func (d *drumReadouts) learn(p *position, played drum.Set) {
	for which := range d {
		miss := truth(played.Has(drum.Kind(which))) - d.chance(which, p)
		simd.Scale(1-drumDecay, d[which][:])
		simd.Axpy(drumRate*miss, p.field[:], d[which][:])
	}
}

// likely is the drums whose chance is at least least, or else the likeliest one.
func (c chances) likely(least float32) (set drum.Set) {
	least = min(least, max(c.drums[drum.Kick], c.drums[drum.Snare], c.drums[drum.Cymbal]))
	for which, chance := range c.drums {
		if chance >= least && chance > 0 {
			set = set.With(drum.Kind(which))
		}
	}
	return set
}
