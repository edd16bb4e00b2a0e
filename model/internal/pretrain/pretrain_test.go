package main

import (
	"io"
	"math"
	"slices"
	"testing"

	"github.com/livetap/livetap/model/internal/stack"
)

func TestTheEmbeddedTatumReadoutIsTheGenerators(t *testing.T) {
	weights, err := stack.Pretrained()
	if err != nil {
		t.Fatal(err)
	}
	for i, weight := range trainTatum().Weights {
		if embedded := weights.Tatum.Weights[i]; math.Abs(float64(weight-embedded)) > 2e-3 {
			t.Fatalf("weight %d is %g, and %g is embedded: run go generate ./model/...", i, weight, embedded)
		}
	}
}

func TestTrainingIsRepeatable(t *testing.T) {
	train := func(performances int) []byte {
		return trainCognition(stack.Untrained().Tatum, performances, io.Discard).Encode()
	}
	if weights := train(2); !slices.Equal(weights, train(2)) || slices.Equal(weights, train(0)) {
		t.Error("two runs differ, or nothing was learned")
	}
}
