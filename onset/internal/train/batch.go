package main

import (
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/onset/internal/mlp"
)

const batchSize = 256

// batch passes many examples through the network at once. Its matrices have a row a unit and a column an example.
type batch struct {
	activity, blame [mlp.Layers + 1][]float32 // the input's come first
	byExample       [mlp.Layers][]float32     // activity, transposed
}

func newBatch() *batch {
	var b batch
	for layer, width := range mlp.Widths {
		b.activity[layer], b.blame[layer] = make([]float32, width*batchSize), make([]float32, width*batchSize)
		if layer < mlp.Layers {
			b.byExample[layer] = make([]float32, width*batchSize)
		}
	}
	return &b
}

// forward returns the outputs, and the room for the loss's slope at each.
func (b *batch) forward(weights mlp.Weights, examples []*example) (out, slope []float32) {
	for i, x := range examples {
		copy(b.byExample[0][i*mlp.Widths[0]:], x.features[:])
	}
	transpose(b.activity[0], b.byExample[0], batchSize)
	for layer := range mlp.Layers {
		matrix, biases := weights.Layer(layer)
		out = b.activity[layer+1]
		for i := range out {
			out[i] = biases[i/batchSize]
		}
		simd.MatMul(out, matrix, b.activity[layer], len(biases), mlp.Widths[layer], batchSize, false)
		if layer < mlp.Layers-1 {
			simd.Gate(out, out)
			transpose(b.byExample[layer+1], out, len(biases))
		}
	}
	clear(b.blame[mlp.Layers])
	return out, b.blame[mlp.Layers]
}

// backward carries the outputs' slopes through the layers, and writes each weight's to gradient.
func (b *batch) backward(weights, gradient mlp.Weights) {
	clear(gradient)
	for layer := mlp.Layers - 1; layer >= 0; layer-- {
		inputs, units, blame := mlp.Widths[layer], mlp.Widths[layer+1], b.blame[layer+1]
		matrixSlope, biasSlopes := gradient.Layer(layer)
		simd.MatMul(matrixSlope, blame, b.byExample[layer], units, batchSize, inputs, false)
		for i, share := range blame {
			biasSlopes[i/batchSize] += share
		}
		if layer > 0 {
			matrix, _ := weights.Layer(layer)
			clear(b.blame[layer])
			simd.MatMul(b.blame[layer], matrix, blame, inputs, units, batchSize, true)
			simd.Gate(b.blame[layer], b.activity[layer])
		}
	}
}

// transpose reads eight rows at a time, which spares the cache. Their number is a multiple of eight.
func transpose(to, from []float32, rows int) {
	n := len(from) / rows
	for row := 0; row < rows; row += 8 {
		in := from[row*n:]
		for i := range n {
			*(*[8]float32)(to[i*rows+row:]) = [8]float32{
				in[i], in[n+i], in[2*n+i], in[3*n+i], in[4*n+i], in[5*n+i], in[6*n+i], in[7*n+i],
			}
		}
	}
}
