package beat

import (
	"slices"

	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

// NewWith returns a tracker with other weights than the embedded ones, for training them.
func NewWith(weights *network.Weights) *Tracker {
	t, shared := new(Tracker), newJudge(weights)
	for i := range t.listeners {
		t.listeners[i].judge = shared
	}
	return t
}

// Candidates returns the pulse of each hypothesis, and its row of the network's input, for training. It allocates.
func (t *Tracker) Candidates() (pulses []Pulse, cues []float32) {
	main := t.listener()
	if main.past.total < 2 {
		return nil, nil
	}
	for i := range main.alive {
		pulses = append(pulses, t.pulseOf(&main.pool[i].clock))
	}
	return pulses, slices.Clone(main.judge.describe(main))
}
