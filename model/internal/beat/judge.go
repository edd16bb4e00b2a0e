package beat

import (
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

const (
	clickBonus      = 10.0 // score for being a plain click, which is tapped one for one at any tempo
	familiarity     = 3.0  // score for the tempo from before a silence
	familiarityTime = 10.0 // seconds over which that fades
)

// The judge's outputs for a hypothesis.
const (
	IsBeat   = iota // its log odds against the others, of being the beat
	IsInTime        // the log odds that its tempo is the music's, at this or another metrical level

	// Opinions is the room for them: a layer is quickest with 32 outputs.
	Opinions = 32
)

// Jurors is how many networks the judge asks. On music that can be heard in two ways, one alone is a matter of luck.
const Jurors = 4

// judge scores hypotheses.
type judge struct {
	jurors   [Jurors]*nn.Perceptron
	cues     [poolRoom]Cues
	opinions [poolRoom * Opinions]float32
}

func newJudge(panel [Jurors]nn.Layers) *judge {
	j := new(judge)
	for i, layers := range panel {
		j.jurors[i] = nn.NewPerceptron(layers, poolRoom)
	}
	return j
}

// describe returns the cues of each of the listener's hypotheses.
func (j *judge) describe(l *listener) []Cues {
	for i := range l.alive {
		l.describe(&l.pool[i], &j.cues[i])
	}
	return j.cues[:l.alive]
}

func (j *judge) score(l *listener) {
	if l.alive == 0 {
		return
	}
	cues, opinions := nn.Matrix(j.describe(l)), j.opinions[:l.alive*Opinions]
	clear(opinions)
	for _, juror := range j.jurors {
		simd.Axpy(1.0/Jurors, juror.Forward(cues), opinions)
	}
	for i := range l.alive {
		h, opinion := &l.pool[i], opinions[i*Opinions:]
		h.score, h.inTime = float64(opinion[IsBeat])+clickBonus*float64(j.cues[i].Click)*h.oneDrum(), float64(opinion[IsInTime])
		if near(h.period, l.familiar, same.tempo) {
			h.score += familiarity * ramp(l.past.age(), familiarityTime, 0)
		}
	}
}
