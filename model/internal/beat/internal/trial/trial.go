// Package trial plays hits to a tracker as the model does, and scores the beats that it would announce.
package trial

import (
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/beat"
)

// Horizon is the seconds by which a beat is announced ahead.
const Horizon = 0.2

// Duration converts seconds.
func Duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }

// HitOf is what the tracker hears of a hit before its strokes.
func HitOf(hit synth.Hit) beat.Hit {
	return beat.Hit{At: Duration(hit.At), Strength: hit.Strength, Bands: hit.Bands, Doubt: hit.Doubt}
}

// Hear hands over a hit and its strokes.
func Hear(tracker *beat.Tracker, hit synth.Hit) {
	tracker.Hear(HitOf(hit))
	for which, strength := range hit.Strokes {
		if strength > 0 {
			tracker.HearStroke(Duration(hit.At), drum.Kind(which), strength)
		}
	}
}

// Run is a tracker with hits that it has yet to hear.
type Run struct {
	*beat.Tracker
	Hits  []synth.Hit
	Now   float64
	Beats []synth.Beat // announced so far
}

// Until lets the time pass up to so many seconds.
func (r *Run) Until(seconds float64) *Run {
	const step, latest = 0.012, 0.06 // by which a beat may have slid inside the horizon
	for ; r.Now < seconds; r.Now += step {
		for ; len(r.Hits) > 0 && r.Hits[0].At <= r.Now; r.Hits = r.Hits[1:] {
			Hear(r.Tracker, r.Hits[0])
		}
		r.Advance(Duration(r.Now))
		pulse, ahead := r.Pulse(), r.Now+Horizon+step
		if pulse.Period == 0 {
			continue
		}
		anchor, period := pulse.Anchor.Seconds(), pulse.Period.Seconds()
		at := anchor + math.Floor((ahead-anchor)/period)*period
		if at > ahead-latest && (len(r.Beats) == 0 || at-r.Beats[len(r.Beats)-1].At > period/2) {
			r.Beats = append(r.Beats, synth.Beat{At: at, Count: pulse.Count(Duration(at))})
		}
	}
	return r
}

// Marks say how well the beats were announced.
type Marks struct {
	Beat, Bar float64 // F-measures within 70 ms, of all beats and of those that start a bar
	Jumps     float64 // gaps a minute that differ from the one before by more than 15%
}

// Add adds a share of other marks.
func (m *Marks) Add(share float64, other Marks) {
	m.Beat, m.Bar, m.Jumps = m.Beat+share*other.Beat, m.Bar+share*other.Bar, m.Jumps+share*other.Jumps
}

// Score compares the beats that were announced between two times with the true ones.
func (r *Run) Score(truth []synth.Beat, from, to float64) (marks Marks) {
	marks.Beat, marks.Bar = fMeasure(truth, r.Beats, from, to), fMeasure(barLines(truth), barLines(r.Beats), from, to)
	beats := Between(r.Beats, from, to)
	for i := 2; i < len(beats); i++ {
		if gap, before := beats[i].At-beats[i-1].At, beats[i-1].At-beats[i-2].At; math.Abs(gap-before) > 0.15*before {
			marks.Jumps += 60 / (to - from)
		}
	}
	return marks
}

// Between returns the beats from one time to another.
func Between(beats []synth.Beat, from, to float64) []synth.Beat {
	return slices.DeleteFunc(slices.Clone(beats), func(b synth.Beat) bool { return b.At < from || b.At > to })
}

func barLines(beats []synth.Beat) []synth.Beat {
	return slices.DeleteFunc(slices.Clone(beats), func(b synth.Beat) bool { return b.Count != 1 })
}

// fMeasure counts a beat near either end as right if its partner lies just outside.
func fMeasure(truth, guesses []synth.Beat, from, to float64) float64 {
	const window = 0.07
	var matched, all float64
	for _, lists := range [][2][]synth.Beat{{truth, guesses}, {guesses, truth}} {
		for _, one := range Between(lists[0], from, to) {
			if all++; slices.ContainsFunc(lists[1], func(other synth.Beat) bool { return math.Abs(one.At-other.At) <= window }) {
				matched++
			}
		}
	}
	return matched / max(1, all)
}
