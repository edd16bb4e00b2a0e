package main

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/rhythms"
	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/model/internal/trial"
)

const (
	pulseTrains       = 40
	pulseTrainSeconds = 12
	// The first positions of a train cannot be foreseen.
	unforeseeable = 4
)

// trainTatum fits the Tatum readout to pulse at every position of a train's grid.
func trainTatum() *nn.Dense {
	ridge := layer.NewRidge(layer.RidgeConfig{Features: stack.TatumFeatures, Keep: 1, Penalty: 0.5})
	untrained := stack.Untrained()
	for seed := range uint64(pulseTrains) {
		hits, positions := rhythms.PulseTrain(seed, pulseTrainSeconds)
		next := 0
		learn := func(ahead memory.Seconds, features []float32) {
			if next+1 < len(positions) && positions[next+1]-ahead < ahead-positions[next] {
				next++
			}
			if next >= unforeseeable && next+1 < len(positions) {
				ridge.Learn(features, memory.Bump(positions[next]-ahead, stack.TargetWidth))
			}
		}
		config := stack.Config{Horizon: 0.2, Seed: seed, Without: stack.Tactus | stack.Resonance, Weights: untrained, OnTatum: learn}
		trial.Play(stack.New(config), hits, 0, nil)
	}
	for range 4 {
		ridge.Refine(stack.TatumFeatures)
	}
	readout := nn.NewDense(stack.TatumFeatures, 1)
	copy(readout.Weights, ridge.Weights)
	return readout
}
