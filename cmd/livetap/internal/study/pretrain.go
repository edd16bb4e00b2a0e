package study

import (
	"math/rand/v2"
	"time"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model"
)

// pretrainTatum fits the Tatum readout to foretell synthetic pulse trains, a
// horizon ahead. None of them is a pattern with silent positions. It is cheap
// enough to do for each seed's own reservoir.
func pretrainTatum(s layerSettings, seed uint64) []float32 {
	const (
		trains      = 32
		trainLength = 9 * time.Second
		stride      = 7 // ticks between samples
		penalty     = 0.01
		steps       = 200
	)
	random := rand.New(rand.NewPCG(seed, 0x7a7))
	reservoir, features := s.newLayer(seed, tatumPlace), newFeatures()
	fit := layer.NewRidge(layer.RidgeConfig{Features: len(features), Keep: 1, Penalty: penalty})
	for train := range trains {
		onsets := syntheticOnsets(random, trainLength+time.Second, train%4 != 0)
		input, target := pulseTrain(onsets, 0, pulseHalfWidth), pulseTrain(onsets, horizon, pulseHalfWidth)
		reservoir.Reset()
		for t := range model.Tick(trainLength / model.TickLength) {
			reservoir.Feed(input[t])
			if t%stride == 0 {
				reservoir.Probe(features)
				fit.Learn(features, target[t])
			}
		}
	}
	fit.Refine(steps)
	return fit.Weights
}

// syntheticOnsets draws one interval for an isochronous train, and each
// interval afresh for any other.
func syntheticOnsets(random *rand.Rand, length time.Duration, isochronous bool) []time.Duration {
	const shortest, longest = 200 * time.Millisecond, time.Second
	var onsets []time.Duration
	var interval time.Duration
	for at := firstOnset; at < length; at += interval {
		onsets = append(onsets, at)
		if interval == 0 || !isochronous {
			interval = shortest + time.Duration(random.Int64N(int64(longest-shortest)))
		}
	}
	return onsets
}
