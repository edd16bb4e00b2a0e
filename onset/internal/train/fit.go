package main

import (
	"log"
	"math"
	"math/rand/v2"

	"github.com/livetap/livetap/onset/internal/ear"
	"github.com/livetap/livetap/onset/internal/mlp"
)

const (
	peakRate    = 0.004
	warmUpSteps = 300
	weightDecay = 0.05
	ageWeight   = 0.3
	drumWeight  = 0.15
)

// fit trains a network with AdamW, at a rate that falls to zero.
func fit(examples []*example, epochs int) mlp.Weights {
	random := rand.New(rand.NewPCG(1, 2))
	weights, gradient := mlp.NewWeights(), mlp.NewWeights()
	for i := range weights {
		weights[i] = float32(0.06 * random.NormFloat64())
	}
	momentum, scale, b := mlp.NewWeights(), mlp.NewWeights(), newBatch()
	step, steps := 0, epochs*(len(examples)/batchSize)
	for epoch := range epochs {
		random.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
		loss := 0.0
		for rest := examples; len(rest) >= batchSize; rest = rest[batchSize:] {
			out, slope := b.forward(weights, rest[:batchSize])
			for i, x := range rest[:batchSize] {
				loss += compare(x, out[i:], slope[i:])
			}
			b.backward(weights, gradient)
			step++
			rate := float32(peakRate * min(float64(step)/warmUpSteps, 1-float64(step)/float64(steps)))
			for i, g := range gradient {
				momentum[i] += 0.1 * (g + 1e-12 - momentum[i])
				scale[i] += 0.005 * (g*g + 1e-12 - scale[i])
				weights[i] -= rate * (momentum[i]/float32(math.Sqrt(float64(scale[i]))+1e-4) + weightDecay*weights[i])
			}
		}
		log.Printf("epoch %d of %d: cross-entropy %.4f", epoch+1, epochs, loss/float64(len(examples)))
	}
	return weights
}

// compare writes the loss's slope for each output, and returns the cross-entropy of the stroke output. Both slices
// start at the example's column of a batch.
func compare(x *example, out, slope []float32) float64 {
	const stroke, age = mlp.Stroke * batchSize, mlp.Age * batchSize
	p := mlp.Probability(out[stroke])
	if !x.stroke {
		slope[stroke] = p
		return -math.Log(1 - float64(p) + 1e-7)
	}
	// The age and the drum matter only for strokes that can be heard.
	slope[age] = p * ageWeight * max(-1, min(1, 4*(out[age]-x.ageMS/ear.TickMS)))
	if x.ageMS > oldestMS {
		return 0
	}
	slope[stroke] = p - 1
	for i, struck := range x.drums {
		if drum := (mlp.Drum + i) * batchSize; struck >= 0 {
			slope[drum] = p * drumWeight * (mlp.Probability(out[drum]) - struck)
		}
	}
	return -math.Log(float64(p) + 1e-7)
}
