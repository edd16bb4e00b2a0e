package stack

import (
	"math"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

// The field is scaled to a length of 1, so one step moves the log-odds of a like field by drumRate times the error.
const drumRate, drumDecay = 1, 0.0005

// drumReadouts say which drums a hit will hold, in the full model. Each is a
// logistic readout of all p units of Motor's resonant zone at the position, added to what the network
// knows. They learn at hits only, so they spend nothing on when a hit comes.
type drumReadouts [drum.Kinds][resonantCells]float32

// listenTo keeps the state of Motor's resonant zone with a position. It is
// compressed, so that the few cells that ring loudest do not drown the rest.
func (p *position) listenTo(motor *forecaster) {
	if motor.silenced {
		return
	}
	field := p.field[:]
	scaleTo := func(square float64) {
		simd.Scale(float32(math.Sqrt(square/(float64(simd.Dot(field, field))+1e-9))), field)
	}
	copy(field, resonantRows.Cells(motor.Pressure()))
	scaleTo(resonantCells)
	simd.Tanh(field)
	scaleTo(1)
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
