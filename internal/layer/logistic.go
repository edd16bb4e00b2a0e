package layer

import (
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

// Logistic is Higher Cognition's readout: the chance of an event, trained by
// cross-entropy and Adam.
type Logistic struct {
	Weights []float32

	rate, decay float32
	gradient    []float32
	adam        *nn.Adam
}

// NewLogistic builds a readout with zero weights. Each Learn shrinks them by
// the share decay, so that old patterns fade.
func NewLogistic(features int, rate, decay float32) *Logistic {
	return &Logistic{
		Weights: make([]float32, features), rate: rate, decay: decay,
		gradient: make([]float32, features), adam: nn.NewAdam(features),
	}
}

// LogOdds is the evidence for an event.
func (l *Logistic) LogOdds(features []float32) float32 { return simd.Dot(l.Weights, features) }

// Learn takes one step on the cross-entropy between event (1 or 0) and
// Sigmoid(prior + LogOdds).
func (l *Logistic) Learn(features []float32, prior, event float32) {
	copy(l.gradient, features)
	simd.Scale(nn.Sigmoid(prior+l.LogOdds(features))-event, l.gradient)
	simd.Scale(1-l.decay, l.Weights)
	l.adam.Descend(l.Weights, l.gradient, l.rate)
}

// Reset forgets what was learned.
func (l *Logistic) Reset() {
	clear(l.Weights)
	l.adam.Reset()
}
