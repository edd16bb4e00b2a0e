package main

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset/internal/listener"
)

func TestTrainingRepeats(t *testing.T) {
	train := func(epochs int) []byte {
		l, weights := lesson{scenes: 2, epochs: epochs, peakRate: 0.002, tappedFifths: 3, varied: true}, listener.NewWeights()
		l.fit(weights, l.record(&studio.Studio{}, nil))
		return weights.Layers().Encode()
	}
	if once := train(1); !bytes.Equal(once, train(1)) || bytes.Equal(once, train(0)) {
		t.Error("the weights differ between two runs, or training leaves them as they were")
	}
}

func TestTruthJoinsStrokesAndDropsFaintOnes(t *testing.T) {
	kick, hat, snare := synth.Note{At: 1, Key: 36, Velocity: 1}, synth.Note{At: 1.01, Key: 42, Velocity: 0.5}, synth.Note{At: 1.06, Key: 38, Velocity: 0.3}
	got := newTruth([]synth.Note{{At: 0.98, Key: 44, Velocity: 0.1}, kick, hat, snare}, []float64{0.5, 1.02})
	if !slices.Equal(got.hits, []float64{1, 1.06}) || !slices.Equal(got.sudden, []float64{0.5, 1, 1.06}) ||
		!slices.Equal(got.strokes, [][drum.Kinds]synth.Note{{drum.Kick: kick, drum.Cymbal: hat}, {drum.Snare: snare}}) {
		t.Errorf("got %+v", got)
	}
}

// An answer that follows its slopes must come to say what happened.
func TestSlopesLeadToTheTruth(t *testing.T) {
	truth := newTruth([]synth.Note{{At: 1, Key: 36, Velocity: 1}, {At: 1.03, Key: 42, Velocity: 1}}, nil)
	var answer listener.Answer
	for range 2000 {
		slopes := truth.correct(&answer, 1.012)
		answer.Hit.LogOdds -= slopes.Hit.LogOdds
		for i, slope := range slopes.Hit.Ages {
			answer.Hit.Ages[i] -= slope
		}
		for i, slope := range slopes.Drums {
			answer.Drums[i].LogOdds -= slope.LogOdds
		}
	}
	if answer.Hit.LogOdds < 3 || math.Abs(answer.Hit.Age().Seconds()-0.012) > 0.0002 ||
		answer.Drums[drum.Kick].LogOdds < 3 || answer.Drums[drum.Cymbal].LogOdds > -3 {
		t.Errorf("12 ms after a kick, and before the hi-hat: %+v, aged %v", answer, answer.Hit.Age())
	}
}
