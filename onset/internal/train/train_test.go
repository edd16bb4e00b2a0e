package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset/internal/mlp"
)

func TestTrainingRepeats(t *testing.T) {
	examples := collect(2)
	if len(examples) < batchSize {
		t.Fatalf("%d examples do not fill a batch", len(examples))
	}
	if !slices.Equal(fit(examples, 2), fit(collect(2), 2)) {
		t.Error("two runs give different weights")
	}
}

func TestLabel(t *testing.T) {
	strokes := []studio.Stroke{{Seconds: 1, Drum: studio.Kick}, {Seconds: 1.005, Drum: studio.Cymbal}, {Seconds: 1.03, Drum: studio.Snare}}
	for nowMS, want := range map[float64]*example{
		990:    {},
		1000.5: nil,
		1010:   {stroke: true, ageMS: 10, drums: [3]float32{1, 0, 1}},
		1040:   nil,
		1050:   {stroke: true, ageMS: 20, drums: [3]float32{0, 1, 0}},
		1080:   {},
	} {
		if got, ok := label(strokes, nowMS); ok != (want != nil) || ok && *got != *want {
			t.Errorf("at %g ms: got %v, %v, want %v", nowMS, got, ok, want)
		}
	}
}

// The batch's gradient must be the slope of the network that the detector runs.
func TestGradientMatchesDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	weights, gradient, x := mlp.NewWeights(), mlp.NewWeights(), &example{}
	for i := range weights {
		weights[i] = float32(0.1 * random.NormFloat64())
	}
	for i := range x.features {
		x.features[i] = float32(random.NormFloat64())
	}
	b := newBatch()
	_, slope := b.forward(weights, slices.Repeat([]*example{x}, batchSize))
	slope[mlp.Age*batchSize+3] = 1
	b.backward(weights, gradient)

	const step = 0.002
	network, steep := mlp.New(weights), 0
	for i := len(weights) - 1; i >= 0; i -= 37 {
		weights[i] += step
		above := network.Run(&x.features)[mlp.Age]
		weights[i] -= 2 * step
		want := float64(above-network.Run(&x.features)[mlp.Age]) / (2 * step)
		weights[i] += step
		if math.Abs(float64(gradient[i])-want) > 0.002 {
			t.Errorf("weight %d: gradient %.4f, want %.4f", i, gradient[i], want)
		}
		if math.Abs(want) > 0.02 {
			steep++
		}
	}
	if steep < 50 {
		t.Errorf("only %d of the weights tried have any effect", steep)
	}
}
