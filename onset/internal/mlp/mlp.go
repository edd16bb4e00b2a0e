// Package mlp is the small network that tells strokes from everything else.
package mlp

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/onset/internal/ear"
)

// The network's outputs.
const (
	Stroke = iota // log odds that a stroke began within the ear's view
	Age           // how long ago, in ticks
	Drum          // the first of three log odds: that it was a kick, a snare or tom, a cymbal

	outputs = Drum + 3
)

// Layers is the number of layers. All but the last are rectified.
const Layers = 3

// Widths are the sizes of the input and of each layer.
var Widths = [Layers + 1]int{len(ear.Features{}), 96, 32, outputs}

// Weights holds each layer's matrix, a row a unit, and then its biases.
type Weights []float32

// NewWeights returns a network of zeros.
func NewWeights() Weights { return make(Weights, offset(Layers)) }

func offset(layer int) (n int) {
	for i := range layer {
		n += Widths[i+1] * (Widths[i] + 1)
	}
	return n
}

// Layer returns the parts of w that belong to one layer, counted from 0.
func (w Weights) Layer(layer int) (matrix, biases []float32) {
	part := w[offset(layer):offset(layer+1)]
	split := len(part) - Widths[layer+1]
	return part[:split], part[split:]
}

// Network runs a set of weights, which it only reads.
type Network struct {
	weights  Weights
	activity [Layers][]float32
}

// New allocates all that Run needs.
func New(weights Weights) *Network {
	n := &Network{weights: weights}
	for layer := range n.activity {
		n.activity[layer] = make([]float32, Widths[layer+1])
	}
	return n
}

// Run returns the outputs for f. The next call overwrites them.
func (n *Network) Run(f *ear.Features) []float32 {
	in := f[:]
	for layer, out := range n.activity {
		matrix, biases := n.weights.Layer(layer)
		simd.MatVec(out, matrix, in)
		simd.Axpy(1, biases, out)
		if layer < Layers-1 {
			simd.Gate(out, out)
		}
		in = out
	}
	return in
}

// Probability converts log odds.
func Probability(logOdds float32) float32 { return float32(1 / (1 + math.Exp(-float64(logOdds)))) }
