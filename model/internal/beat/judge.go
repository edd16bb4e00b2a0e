package beat

import (
	_ "embed"
	"encoding/binary"
	"sync"

	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

//go:generate go run ./internal/train -out weights.bin

//go:embed weights.bin
var packedWeights []byte

var trainedWeights = sync.OnceValue(func() *network.Weights {
	weights := new(network.Weights)
	if _, err := binary.Decode(packedWeights, binary.LittleEndian, weights[:]); err != nil {
		panic("beat: weights.bin does not fit the network; run go generate")
	}
	return weights
})

const (
	clickBonus      = 6.0  // score for being a plain click, which is tapped one for one at any tempo
	familiarity     = 3.0  // score for the tempo from before a silence
	familiarityTime = 10.0 // seconds over which that fades
)

// judge scores hypotheses. A score is the log odds of being the beat, against none of them being it.
type judge struct {
	weights  *network.Weights
	cues     [poolRoom * network.Inputs]float32
	activity network.Activity
}

func newJudge(weights *network.Weights) *judge {
	return &judge{weights: weights, activity: network.NewActivity(poolRoom)}
}

// describe returns a row of cues for each of the listener's hypotheses.
func (j *judge) describe(l *listener) []float32 {
	for i := range l.alive {
		l.describe(&l.pool[i], j.cues[i*network.Inputs:])
	}
	return j.cues[:l.alive*network.Inputs]
}

func (j *judge) score(l *listener) {
	j.weights.Run(j.describe(l), &j.activity)
	for i, score := range j.activity.Scores {
		h := &l.pool[i]
		h.score = float64(score)
		h.score += clickBonus * l.clickness(h)
		if near(h.period, l.familiar, same.tempo) {
			h.score += familiarity * ramp(l.age(), familiarityTime, 0)
		}
	}
}
