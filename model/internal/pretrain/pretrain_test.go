package main

import (
	"bytes"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/livetap/livetap/internal/synth"
)

func TestTrainingIsRepeatable(t *testing.T) {
	takes := []synth.Take{{Score: synth.Groove(rand.New(rand.NewPCG(1, 0)), 25)}}
	weights := func(performances int) []byte { return train(takes, performances, io.Discard).Encode() }
	if trained := weights(2); !bytes.Equal(trained, weights(2)) || bytes.Equal(trained, weights(1)) {
		t.Error("two runs differ, or a further performance taught nothing")
	}
}
