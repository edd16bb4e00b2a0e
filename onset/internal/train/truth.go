package main

import (
	"slices"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/onset/internal/listener"
)

const (
	// softestVelocity is the least that is meant as a stroke, as for a MIDI kit at the default sensitivity.
	softestVelocity = 19.5 / 127
	playingSeconds  = 2
)

// What each answer counts for in the loss, beside whether there was a hit.
const (
	ageWeight      = 0.5
	suddenWeight   = 0.25
	drumWeight     = 0.5
	velocityWeight = 2
	delayWeight    = 0.2
	playingWeight  = 0.03
)

// truth is in seconds.
type truth struct {
	hits, sudden []float64
	strokes      [][drum.Kinds]synth.Note // the first on each drum in each hit; of no Velocity if there is none
}

func newTruth(notes []synth.Note, sudden []float64) (t truth) {
	for _, note := range notes {
		if note.Velocity < softestVelocity {
			continue
		}
		if t.hits = joined(t.hits, note.At); len(t.strokes) < len(t.hits) {
			t.strokes = append(t.strokes, [drum.Kinds]synth.Note{})
		}
		if stroke := &t.strokes[len(t.hits)-1][note.Drum()]; stroke.Velocity == 0 {
			*stroke = note
		}
	}
	for _, at := range slices.Sorted(slices.Values(slices.Concat(sudden, t.hits))) {
		t.sudden = joined(t.sudden, at)
	}
	return t
}

// joined appends a time unless it belongs to the last.
func joined(times []float64, at float64) []float64 {
	if len(times) > 0 && at-times[len(times)-1] < drum.SameHit.Seconds() {
		return times
	}
	return append(times, at)
}

// latest is the index and the age of the last of the times before now.
func latest(times []float64, now float64) (index int, age float64) {
	if index, _ = slices.BinarySearch(times, now); index == 0 {
		return -1, 1e9
	}
	return index - 1, now - times[index-1]
}

// correct returns the loss's slopes by an answer.
func (t *truth) correct(answer *listener.Answer, now float64) (slopes listener.Answer) {
	hit, age := latest(t.hits, now)
	_, suddenAge := latest(t.sudden, now)
	slopes.Hit, slopes.Sudden = correctOnset(&answer.Hit, age, 1), correctOnset(&answer.Sudden, suddenAge, suddenWeight)
	slopes.Playing = playingWeight * surprise(answer.Playing, age < playingSeconds)
	if age < listener.View.Seconds() {
		for which, stroke := range t.strokes[hit] {
			said, slope, struck := answer.Drums[which], &slopes.Drums[which], stroke.Velocity > 0 && stroke.At < now
			if slope.LogOdds = drumWeight * surprise(said.LogOdds, struck); struck {
				slope.Velocity = velocityWeight * (said.Velocity - stroke.Velocity)
				slope.Delay = delayWeight * max(-1, min(1, 5*(said.Delay-float32((stroke.At-t.hits[hit])/listener.DelayUnit.Seconds()))))
			}
		}
	}
	return slopes
}

// surprise is the slope of the cross-entropy.
func surprise(logOdds float32, happened bool) float32 {
	if happened {
		return -nn.Sigmoid(-min(30, logOdds))
	}
	return nn.Sigmoid(max(-30, logOdds))
}

// correctOnset shares the true age between the two nearest, so that their mean can give it back.
func correctOnset(said *listener.Onset, age float64, weight float32) (slopes listener.Onset) {
	inView := age < listener.View.Seconds()
	if slopes.LogOdds = weight * surprise(said.LogOdds, inView); inView {
		steps := float32(min(age/listener.AgeStep.Seconds(), listener.Ages-1))
		for i, chance := range said.Chances() {
			slopes.Ages[i] = weight * ageWeight * (chance - max(0, 1-max(steps-float32(i), float32(i)-steps)))
		}
	}
	return slopes
}
