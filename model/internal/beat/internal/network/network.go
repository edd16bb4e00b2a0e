// Package network is the small neural network that turns the cues of a beat hypothesis into a score.
package network

import "github.com/livetap/livetap/internal/simd"

// The widths of the layers. The first input is always 1, and serves as the bias.
const (
	Inputs = 166
	First  = 64
	Second = 32
	Size   = Inputs*First + First*Second + Second
)

// Weights holds the three layers one after another, each with a row an input.
type Weights [Size]float32

// Layers returns the layers in the order in which they are applied.
func (w *Weights) Layers() (first, second, last []float32) {
	return w[:Inputs*First], w[Inputs*First : Size-Second], w[Size-Second:]
}

// Activity holds what the layers put out, a row a hypothesis.
type Activity struct{ First, Second, Scores []float32 }

// NewActivity makes room for so many rows.
func NewActivity(rows int) Activity {
	return Activity{make([]float32, rows*First), make([]float32, rows*Second), make([]float32, rows)}
}

// Run scores each row of cues, and leaves the layers' output in a.
func (w *Weights) Run(cues []float32, a *Activity) {
	rows := len(cues) / Inputs
	first, second, last := w.Layers()
	a.First, a.Second, a.Scores = a.First[:rows*First], a.Second[:rows*Second], a.Scores[:rows]
	rectified(a.First, cues, first, rows, Inputs, First)
	rectified(a.Second, a.First, second, rows, First, Second)
	simd.MatVec(a.Scores, a.Second, last)
}

func rectified(out, in, weights []float32, rows, inputs, outputs int) {
	clear(out)
	simd.MatMul(out, in, weights, rows, inputs, outputs, false)
	simd.Gate(out, out)
}
