package nn

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
)

// Adam is the optimiser of Kingma and Ba, with its usual constants.
type Adam struct {
	mean, square         []float32
	meanBias, squareBias float64
}

// NewAdam builds an optimiser for so many weights.
func NewAdam(weights int) *Adam {
	return &Adam{mean: make([]float32, weights), square: make([]float32, weights)}
}

// Descend moves weights one step, of about rate each, against their slopes.
func (a *Adam) Descend(weights, slopes []float32, rate float32) {
	const keepMean, keepSquare = 0.9, 0.999
	a.meanBias += (1 - keepMean) * (1 - a.meanBias)
	a.squareBias += (1 - keepSquare) * (1 - a.squareBias)
	rate *= float32(math.Sqrt(a.squareBias) / a.meanBias)
	for i, slope := range slopes {
		slope += 1e-12 // keeps the moments of an idle weight out of the denormal range
		a.mean[i] += (1 - keepMean) * (slope - a.mean[i])
		a.square[i] += (1 - keepSquare) * (slope*slope - a.square[i])
		weights[i] -= rate * a.mean[i] / (float32(math.Sqrt(float64(a.square[i]))) + 1e-8)
	}
}

// Reset forgets the moments.
func (a *Adam) Reset() {
	clear(a.mean)
	clear(a.square)
	a.meanBias, a.squareBias = 0, 0
}

// Trainer fits layers to the slopes that their Backward calls gather.
type Trainer struct {
	layers Layers
	adams  []*Adam
	decay  float32
	usual  float64 // the recent size of the slopes
}

// NewTrainer readies layers for Backward. From then on only Step may change
// their weights, each time shrinking them by the share decay times the rate.
func NewTrainer(layers Layers, decay float32) *Trainer {
	t := &Trainer{layers: layers, decay: decay}
	for _, layer := range layers {
		layer.slopes, layer.transposed = make([]float32, len(layer.Weights)), make([]float32, layer.Inputs*layer.Outputs)
		layer.transpose()
		t.adams = append(t.adams, NewAdam(len(layer.Weights)))
	}
	return t
}

// Step descends by the slopes gathered since the last. Their scale does not matter,
// and a batch whose slopes are far larger than usual is cut down.
func (t *Trainer) Step(rate float32) {
	const outlier, adapt = 3, 0.02
	var squares float64
	for _, layer := range t.layers {
		squares += float64(simd.Dot(layer.slopes, layer.slopes))
	}
	size := math.Sqrt(squares) + 1e-12
	if t.usual == 0 {
		t.usual = size
	}
	share := min(1, outlier*t.usual/size)
	t.usual += adapt * (share*size - t.usual)
	for i, layer := range t.layers {
		simd.Scale(float32(share), layer.slopes)
		simd.Scale(1-rate*t.decay, layer.Weights)
		t.adams[i].Descend(layer.Weights, layer.slopes, rate)
		clear(layer.slopes)
		layer.transpose()
	}
}

// Slopes are those gathered for the layer's Weights since the last Step, for checking a backward pass.
func (d *Dense) Slopes() []float32 { return d.slopes }

// Schedule is the share of the peak rate to use when the share done of the
// training is behind: a short warm-up, and then a straight fall to almost nothing.
func Schedule(done float64) float32 { return float32(min(0.05+50*done, 1.01-done)) }
