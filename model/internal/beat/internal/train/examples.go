package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/drummer"
	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

const (
	examplesAPiece = 5
	horizon        = 0.24  // seconds ahead at which a forecast is used
	phaseWindow    = 0.065 // seconds by which a right forecast may miss the beat
	tempoWindow    = 0.04  // and the share by which it may miss the tempo
)

// example is the pool of hypotheses after one hit. It may be that none is right.
type example struct {
	cues  []float32
	right []bool
}

func collect(random *rand.Rand, weights *network.Weights, pieces int) (examples []example) {
	tracker := beat.NewWith(weights)
	for range pieces {
		piece := drummer.Play(random)
		tracker.Reset()
		for _, hit := range piece.Hits {
			tracker.Hear(beat.Hit{At: time.Duration(hit.At * float64(time.Second)), Strength: hit.Strength, Bands: hit.Bands})
			if random.IntN(len(piece.Hits)) >= examplesAPiece {
				continue
			}
			pulses, cues := tracker.Candidates()
			right := make([]bool, len(pulses))
			for i, pulse := range pulses {
				right[i] = foretells(pulse, piece.Beats, hit.At+horizon)
			}
			if len(pulses) > 0 {
				examples = append(examples, example{cues, right})
			}
		}
	}
	return examples
}

// foretells reports whether the pulse has the tempo and the time of the first beat after a moment.
func foretells(pulse beat.Pulse, beats []float64, after float64) bool {
	if len(beats) < 2 {
		return false
	}
	next, _ := slices.BinarySearch(beats, after)
	next = max(1, min(next, len(beats)-1))
	period := pulse.Period.Seconds()
	return math.Abs(period/(beats[next]-beats[next-1])-1) < tempoWindow &&
		math.Abs(math.Remainder(beats[next]-pulse.Anchor.Seconds(), period)) < phaseWindow
}
