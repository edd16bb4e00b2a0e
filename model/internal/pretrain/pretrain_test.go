package main

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/stack"
)

func TestTrainingIsRepeatable(t *testing.T) {
	takes := []synth.Take{{Score: synth.Groove(rand.New(rand.NewPCG(1, 0)), 25)}}
	weights := func(performances int) []byte { return train(takes, performances, io.Discard).Encode() }
	if trained := weights(2); !bytes.Equal(trained, weights(2)) || bytes.Equal(trained, weights(1)) {
		t.Error("two runs differ, or a further performance taught nothing")
	}
}

// The loss notices a feature in the wrong place or on the wrong scale long before the taps do.
func TestTheEmbeddedWeightsFitTheFeatures(t *testing.T) {
	if testing.Short() {
		t.Skip("plays minutes of drumming")
	}
	weights, err := stack.Pretrained()
	if err != nil {
		t.Fatal(err)
	}
	var examples pool
	for played := newMaterial(nil, rand.New(rand.NewPCG(2, 0))); examples.added < 4000; {
		examples.gather(played, weights)
	}
	network, mean := attention.New(weights), float32(0)
	for _, example := range examples.all {
		mean += network.Loss(example) / float32(examples.added)
	}
	const measured = 0.352
	if !(mean < 1.01*measured) {
		t.Errorf("the mean loss is %.4f, and was %g: mend the features, or run go generate", mean, measured)
	}
}
