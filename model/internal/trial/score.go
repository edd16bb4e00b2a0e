package trial

import (
	"math"
	"sync"
	"time"

	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/session"
)

// Figure is one measure of accuracy, as docs/methods/accuracy.md defines it.
type Figure int

// The figures.
const (
	Tap50 Figure = iota
	Tap25
	Which
	Rest
	Beat
	figures
)

func (f Figure) String() string { return [figures]string{"tap50", "tap25", "which", "rest", "beat"}[f] }

const (
	wide, narrow = 50 * time.Millisecond, 25 * time.Millisecond
	beatWindow   = 70 * time.Millisecond
)

// Set is tracks that are scored together, each from the same time to its last hit.
type Set struct {
	Tracks []Track
	From   time.Duration
}

// Scores has each figure for each track. It is NaN where there is nothing to measure.
type Scores [figures][]float64

// Mean is a figure over the tracks that have it.
func (s *Scores) Mean(f Figure) float64 {
	var sum, count float64
	for _, value := range s[f] {
		if !math.IsNaN(value) {
			sum, count = sum+value, count+1
		}
	}
	return sum / count
}

// Score plays every track.
func (s Set) Score(config stack.Config) *Scores {
	var scores Scores
	for f := range scores {
		scores[f] = make([]float64, len(s.Tracks))
	}
	var tracks sync.WaitGroup
	for i, track := range s.Tracks {
		tracks.Go(func() {
			for f, value := range track.score(track.Play(config), s.From) {
				scores[f][i] = value
			}
		})
	}
	tracks.Wait()
	return &scores
}

func (p *Played) score(a Announced, from time.Duration) (values [figures]float64) {
	span := session.Span{From: from, To: p.Hits[len(p.Hits)-1]}
	var which session.Matching
	for drum, strokes := range p.Strokes {
		m := span.Match(strokes, a.Strokes[drum], wide)
		which = session.Matching{Hits: which.Hits + m.Hits, Taps: which.Taps + m.Taps, Matched: which.Matched + m.Matched}
	}
	for f, m := range map[Figure]session.Matching{
		Tap50: span.Match(p.Hits, a.Hits, wide), Tap25: span.Match(p.Hits, a.Hits, narrow),
		Which: which, Beat: span.Match(p.Beats, a.Beats, beatWindow),
	} {
		if values[f] = m.F(); m.Hits == 0 {
			values[f] = math.NaN()
		}
	}
	wrong := session.Match(p.Hits, span.Of(a.Rests), wide)
	values[Rest] = 1 - float64(wrong.Matched)/float64(wrong.Taps)
	return values
}
