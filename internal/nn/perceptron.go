package nn

import (
	"math"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/simd"
)

// Layers are the weights of a network, in the order of its file.
type Layers []*Dense

// NewLayers returns a chain of zeros with the given widths, the input's first.
func NewLayers(widths ...int) (layers Layers) {
	for i, outputs := range widths[1:] {
		layers = append(layers, NewDense(widths[i], outputs))
	}
	return layers
}

// Randomise prepares a chain of rectified layers for training.
func (l Layers) Randomise(random *rand.Rand) {
	for _, layer := range l {
		layer.Randomise(random, math.Sqrt2)
	}
}

// Perceptron runs a chain of layers, with a rectifier after each but the last.
// It is not safe for concurrent use, but several can share their layers.
type Perceptron struct {
	layers   Layers
	activity [][]float32 // the input, then each layer's output
	slopes   [][]float32 // by each layer's input
}

// NewPerceptron makes room for up to so many examples at once.
func NewPerceptron(layers Layers, rows int) *Perceptron {
	p := &Perceptron{layers: layers, activity: [][]float32{nil}, slopes: make([][]float32, len(layers))}
	for _, layer := range layers {
		p.activity = append(p.activity, make([]float32, rows*layer.Outputs))
	}
	return p
}

// Forward returns a row of outputs for each row of in, valid until the next call. It allocates nothing.
func (p *Perceptron) Forward(in []float32) []float32 {
	p.activity[0] = in
	rows := len(in) / p.layers[0].Inputs
	for i, layer := range p.layers {
		out := p.activity[i+1][:rows*layer.Outputs]
		layer.Forward(out, in)
		if i+1 < len(p.layers) {
			simd.Gate(out, out)
		}
		p.activity[i+1], in = out, out
	}
	return in
}

// Input is what a layer, counted from 0, took in during the latest Forward.
func (p *Perceptron) Input(layer int) []float32 { return p.activity[layer] }

// Backward takes the slopes by the latest outputs and adds to those by the
// weights. It sets byIn, the slopes by the input, unless that is nil.
func (p *Perceptron) Backward(byIn, byOut []float32) {
	for i := len(p.layers) - 1; i > 0; i-- {
		in := p.activity[i]
		if p.slopes[i] == nil {
			p.slopes[i] = make([]float32, cap(in))
		}
		below := p.slopes[i][:len(in)]
		p.layers[i].Backward(below, byOut, in)
		simd.Gate(below, in)
		byOut = below
	}
	p.layers[0].Backward(byIn, byOut, p.activity[0])
}
