package layer

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
)

// Sigmoid turns log-odds into a chance.
func Sigmoid(logOdds float32) float32 { return float32(1 / (1 + math.Exp(-float64(logOdds)))) }

// Adam is the optimiser of Kingma and Ba, with its usual constants.
type Adam struct {
	Rate float32

	mean, square         []float32
	meanBias, squareBias float64
}

// NewAdam builds an optimiser for so many weights.
func NewAdam(weights int, rate float32) *Adam {
	return &Adam{Rate: rate, mean: make([]float32, weights), square: make([]float32, weights)}
}

// Descend moves weights one step against gradient.
func (a *Adam) Descend(weights, gradient []float32) {
	const keepMean, keepSquare = 0.9, 0.999
	a.meanBias += (1 - keepMean) * (1 - a.meanBias)
	a.squareBias += (1 - keepSquare) * (1 - a.squareBias)
	rate := a.Rate * float32(math.Sqrt(a.squareBias)/a.meanBias)
	for i, g := range gradient {
		g += 1e-12 // keeps the moments of an idle weight out of the denormal range
		a.mean[i] += (1 - keepMean) * (g - a.mean[i])
		a.square[i] += (1 - keepSquare) * (g*g - a.square[i])
		weights[i] -= rate * a.mean[i] / (float32(math.Sqrt(float64(a.square[i]))) + 1e-8)
	}
}

// Reset forgets the moments.
func (a *Adam) Reset() {
	clear(a.mean)
	clear(a.square)
	a.meanBias, a.squareBias = 0, 0
}

// Logistic is Higher Cognition's readout: the chance of an event, trained by
// cross-entropy and Adam.
type Logistic struct {
	Weights []float32

	decay    float32
	gradient []float32
	adam     *Adam
}

// NewLogistic builds a readout with zero weights. Each Learn shrinks them by
// the share decay, so that old patterns fade.
func NewLogistic(features int, rate, decay float32) *Logistic {
	return &Logistic{
		Weights: make([]float32, features), decay: decay,
		gradient: make([]float32, features), adam: NewAdam(features, rate),
	}
}

// LogOdds is the evidence for an event.
func (l *Logistic) LogOdds(features []float32) float32 { return simd.Dot(l.Weights, features) }

// Learn takes one step on the cross-entropy between event (1 or 0) and
// Sigmoid(prior + LogOdds).
func (l *Logistic) Learn(features []float32, prior, event float32) {
	copy(l.gradient, features)
	simd.Scale(Sigmoid(prior+l.LogOdds(features))-event, l.gradient)
	simd.Scale(1-l.decay, l.Weights)
	l.adam.Descend(l.Weights, l.gradient)
}

// Reset forgets what was learned.
func (l *Logistic) Reset() {
	clear(l.Weights)
	l.adam.Reset()
}
