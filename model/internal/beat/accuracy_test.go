package beat_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/trial"
)

// joined returns the mean marks on seeded grooves that are entered in mid-performance, and heard in some way.
func joined(hear func(synth.Score, *rand.Rand) []synth.Hit) (mean trial.Marks) {
	const grooves, seconds = 80, 25
	for seed := range uint64(grooves) {
		random := seeded(seed)
		from := 2 + 4*random.Float64()
		score := synth.Groove(random, from+seconds).Excerpt(from, from+seconds)
		run := trial.Run{Tracker: beat.New(beat.Hint{}), Hits: hear(score, random)}
		mean.Add(1.0/grooves, run.Until(seconds).Score(score.Beats, 5, score.Seconds()))
	}
	return mean
}

// The bounds lie just under what the weights reach, so that cues that no longer mean what they did are noticed.
func TestAccuracyOnSeededGrooves(t *testing.T) {
	for name, input := range map[string]struct {
		hear  func(synth.Score, *rand.Rand) []synth.Hit
		bound trial.Marks
	}{
		"kit":      {func(s synth.Score, _ *rand.Rand) []synth.Hit { return s.Played() }, trial.Marks{Beat: 0.82, Bar: 0.67, Jumps: 1.6}},
		"detector": {synth.Score.Detected, trial.Marks{Beat: 0.81, Bar: 0.62, Jumps: 1.6}},
		"hit list": {func(s synth.Score, _ *rand.Rand) []synth.Hit { return s.Times() }, trial.Marks{Beat: 0.53, Bar: 0.07, Jumps: 1.5}},
	} {
		t.Run(name, func(t *testing.T) {
			got := joined(input.hear)
			atLeast(t, "beat", got.Beat, input.bound.Beat)
			atLeast(t, "bar", got.Bar, input.bound.Bar)
			atMost(t, "jumps", got.Jumps, input.bound.Jumps)
		})
	}
}

// Quiet noise moves each hit a little, and drops a few faint ones.
func TestSlightlyOtherHitsGiveTheSameAccuracy(t *testing.T) {
	plain := joined(synth.Score.Detected)
	moved := joined(func(s synth.Score, random *rand.Rand) (hits []synth.Hit) {
		for _, hit := range s.Detected(random) {
			hit.At += 0.003 + 0.001*random.NormFloat64()
			hit.Strength *= float32(1 + 0.05*random.NormFloat64())
			if hit.Strength > 0.2 || random.Float64() > 0.1 {
				hits = append(hits, hit)
			}
		}
		return hits
	})
	atMost(t, "change of the beat figure", math.Abs(moved.Beat-plain.Beat), 0.02)
}
