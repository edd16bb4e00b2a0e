// Package drummer makes up rhythms with a known beat, as an onset detector would report them.
package drummer

import (
	"math"
	"math/rand/v2"
)

// Hit is a detected stroke. Its levels are zero in a piece that stands for a plain hit list.
type Hit struct {
	At       float64 // seconds
	Strength float32
	Bands    [3]float32
}

// Piece is a stretch of playing.
type Piece struct {
	Hits  []Hit
	Beats []float64 // seconds; none if the hits came at random times
}

// Play returns a groove, a looped pattern, a click or hits at random times, of about 10 to 40 s.
func Play(random *rand.Rand) Piece {
	d := dice{random}
	seconds := d.around(17, 0.5)
	switch kind := d.Float64(); {
	case kind < 0.07:
		return Piece{Hits: d.detect(d.scatter(seconds), d.chance(0.5))}
	case kind < 0.11:
		return d.perform(d.click(seconds))
	case kind < 0.23:
		return d.perform(d.loop(seconds))
	default:
		return d.perform(d.groove(seconds))
	}
}

// note is a stroke in a score, where time counts in beats, or in a performance, where it counts in seconds.
type note struct {
	at       float64
	drum     drum
	velocity float64
}

// score is what is to be played, and how.
type score struct {
	notes     []note
	bpm       float64
	looseness float64 // seconds of jitter
	timbre    bool
}

// dice draws everything that is left to chance.
type dice struct{ *rand.Rand }

func (d dice) chance(p float64) bool          { return d.Float64() < p }
func (d dice) between(lo, hi float64) float64 { return lo + (hi-lo)*d.Float64() }

// around is log-normal.
func (d dice) around(median, spread float64) float64 {
	return median * math.Exp(spread*d.NormFloat64())
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// perform gives a score a player's timing: jitter, limbs that lead or lag, a phase that sways and a tempo that drifts.
func (d dice) perform(s score) Piece {
	const start, swayKeep = 1.0, 0.85
	var last, drift, sway float64
	for _, n := range s.notes {
		last = max(last, n.at)
	}
	if d.chance(0.3) {
		drift = 0.0016 * d.NormFloat64()
	}
	beats, swaying := make([]float64, int(last)+3), s.looseness*d.between(0.2, 0.8)
	for i, at, period := 0, start, 60/s.bpm; i < len(beats); i++ {
		sway = swayKeep*sway + swaying*d.NormFloat64()
		beats[i] = at + sway
		at += period
		period *= 1 + drift
	}
	var lag [drums]float64
	for i := range lag {
		lag[i] = 0.5 * s.looseness * d.NormFloat64()
	}
	for i := range s.notes {
		n := &s.notes[i]
		beat := int(n.at)
		n.at = beats[beat] + (n.at-float64(beat))*(beats[beat+1]-beats[beat]) + lag[n.drum] + s.looseness*d.NormFloat64()
	}
	return Piece{Hits: d.detect(s.notes, s.timbre), Beats: beats}
}
