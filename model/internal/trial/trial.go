// Package trial plays a performance to a stack as the clock would, and scores what it announces.
package trial

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/session"
)

// Track is what an input reports of a performance, and what was really played.
type Track struct {
	Input []session.Event // onsets and strokes, in order of Now
	Played
}

// Played is the times of hits, of each drum's strokes and of beats. Lists that are not known are empty.
type Played struct {
	Hits, Beats []time.Duration
	Strokes     [drum.Kinds][]time.Duration
}

// Delays are how long after they fall a hit and its strokes are reported.
type Delays struct{ Hit, Stroke time.Duration }

// New makes a track of a score and of what an input made of it.
func New(score synth.Score, heard []synth.Hit, delays Delays) (t Track) {
	for _, hit := range heard {
		at := duration(hit.At)
		t.Input = append(t.Input, session.Event{Kind: session.Onset, Now: at + delays.Hit, At: at, Strength: hit.Strength, Bands: hit.Bands, Doubt: hit.Doubt})
		for which, strength := range hit.Strokes {
			if strength > 0 {
				t.Input = append(t.Input, session.Event{Kind: session.Stroke, Now: at + delays.Stroke, At: at, Drum: drum.Kind(which), Strength: strength})
			}
		}
	}
	slices.SortStableFunc(t.Input, func(a, b session.Event) int { return cmp.Compare(a.Now, b.Now) })
	for _, hit := range score.Played() {
		t.Hits = append(t.Hits, duration(hit.At))
		for which, strength := range hit.Strokes {
			if strength > 0 {
				t.Strokes[which] = append(t.Strokes[which], duration(hit.At))
			}
		}
	}
	for _, beat := range score.Beats {
		t.Beats = append(t.Beats, duration(beat.At))
	}
	return t
}

func duration(seconds float64) time.Duration { return stack.Duration(memory.Seconds(seconds)) }

// Announced is what a stack foresaw: its taps as Hits and Strokes, its beats and its rests.
type Announced struct {
	Played
	Rests      []time.Duration
	Confidence []float32 // of each tap
}

// Play steps a new stack until a second after the last input.
func (t *Track) Play(config stack.Config) (a Announced) {
	s, input := stack.New(config), t.Input
	if len(input) == 0 {
		return a
	}
	tick := stack.Duration(stack.TickLength)
	for now := tick; now < t.Input[len(t.Input)-1].Now+time.Second; now += tick {
		for ; len(input) > 0 && input[0].Now <= now; input = input[1:] {
			if e, at := &input[0], memory.Seconds(input[0].At.Seconds()); e.Kind == session.Stroke {
				s.HearStroke(at, e.Drum, e.Strength)
			} else {
				s.Hear(memory.Hit{At: at, Strength: e.Strength, Bands: e.Bands, Doubt: e.Doubt})
			}
		}
		a.add(s.Step())
	}
	return a
}

func (a *Announced) add(out stack.Output) {
	if tap := out.Tap; tap.Announced {
		a.Hits, a.Confidence = append(a.Hits, stack.Duration(tap.At)), append(a.Confidence, tap.Confidence)
		for which := range tap.Drums.All() {
			a.Strokes[which] = append(a.Strokes[which], stack.Duration(tap.At))
		}
	}
	if out.Rest.Announced {
		a.Rests = append(a.Rests, stack.Duration(out.Rest.At))
	}
	if out.Beat.Announced {
		a.Beats = append(a.Beats, stack.Duration(out.Beat.At))
	}
}

// Grooves is seeded synthetic grooves that no training has met, as an electronic kit reports them.
func Grooves(count int, seconds float64) Set {
	set := Set{From: UsualStart}
	for seed := range uint64(count) {
		score := synth.Groove(rand.New(rand.NewPCG(seed, 0x7e57)), seconds)
		set.Tracks = append(set.Tracks, New(score, score.Played(), Delays{Hit: 10 * time.Millisecond, Stroke: 45 * time.Millisecond}))
	}
	return set
}
