// Package drummer measures a drummer against their own pulse: tempo, the timing
// of each drum, and swing.
//
// The model's beats only say which stroke belongs to which beat. The pulse is then
// fitted to the strokes in hindsight, so the model's own errors do not count.
package drummer

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/session"
)

const (
	// leastStrokes is how many it takes to say anything of a drum's timing.
	leastStrokes = 8
	// unnamed is the drum of a hit from an input that does not tell drums apart.
	unnamed = drum.Kind(drum.Kinds)
)

// Playing is what a session shows of the drummer.
type Playing struct {
	Tempo            [][]Reading // of each passage with a steady beat
	StartBPM, EndBPM float64
	Departures       []Departure

	All   Timing
	Drums [drum.Kinds]Timing
	Swing Swing // of the passage with most strokes
	Meter int   // the usual number of beats in a bar; zero if unknown
}

// Stroke is one that was played on the drummer's grid.
type Stroke struct {
	At     time.Duration
	Drum   drum.Kind
	Place  float64 // in beats, from the start of its passage
	LateMS float64 // against its point of the grid
}

// Timing is how some strokes lie against the pulse.
type Timing struct {
	Strokes        []Stroke // none if there were too few
	OffsetMS, SDMS float64
}

// Known reports whether there were enough strokes.
func (t Timing) Known() bool { return len(t.Strokes) > 0 }

// Measure returns nil if no beat held for long enough within the span.
func Measure(log *session.Log, span session.Span) *Playing {
	passages := findPassages(span.Of(log.Times(session.Beat)), strokesOf(log))
	if len(passages) == 0 {
		return nil
	}
	p := &Playing{Meter: usualMeter(log, span)}
	p.Swing = slices.MaxFunc(passages, func(a, b passage) int { return cmp.Compare(len(a.strokes), len(b.strokes)) }).swing
	p.readTempo(passages)
	var strokes []Stroke
	for _, passage := range passages {
		strokes = append(strokes, passage.strokes...)
	}
	p.All = timingOf(slices.Clone(strokes))
	for which := range drum.Kind(drum.Kinds) {
		p.Drums[which] = timingOf(slices.DeleteFunc(slices.Clone(strokes), func(s Stroke) bool { return s.Drum != which }))
	}
	return p
}

// strokesOf falls back on the hits if the log names no drums.
func strokesOf(log *session.Log) []Stroke {
	const mostDoubt = 0.5
	var strokes, hits []Stroke
	for _, e := range log.Events {
		if e.Kind == session.Stroke {
			strokes = append(strokes, Stroke{At: e.At, Drum: e.Drum})
		} else if e.Kind == session.Onset && e.Doubt < mostDoubt {
			hits = append(hits, Stroke{At: e.At, Drum: unnamed})
		}
	}
	if len(strokes) == 0 {
		strokes = hits
	}
	slices.SortStableFunc(strokes, func(a, b Stroke) int { return cmp.Compare(a.At, b.At) })
	return strokes
}

// timingOf leaves out what lies far from the rest: a flam, a roll or a false stroke was not aimed at the grid.
func timingOf(strokes []Stroke) Timing {
	const mostDeviations, leastReachMS = 5, 25 // five median deviations are 3.4 SD
	if len(strokes) < leastStrokes {
		return Timing{}
	}
	centre := median(strokes, func(s Stroke) float64 { return s.LateMS })
	distance := func(s Stroke) float64 { return math.Abs(s.LateMS - centre) }
	reach := max(leastReachMS, mostDeviations*median(strokes, distance))
	t := Timing{Strokes: slices.DeleteFunc(strokes, func(s Stroke) bool { return distance(s) > reach })}
	t.OffsetMS, t.SDMS = stat.MeanStdDev(valuesOf(t.Strokes, func(s Stroke) float64 { return s.LateMS }), nil)
	return t
}

// usualMeter is the count that most often comes before a count of 1.
func usualMeter(log *session.Log, span session.Span) (meter int) {
	bars, last := map[int]int{}, 0
	for _, e := range log.Events {
		if e.Kind != session.Beat || e.At < span.From || e.At > span.To {
			continue
		}
		if e.Count == 1 && last > 1 {
			if bars[last]++; bars[last] > bars[meter] {
				meter = last
			}
		}
		last = e.Count
	}
	return meter
}

func valuesOf[T any](items []T, value func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

func median[T any](items []T, value func(T) float64) float64 {
	values := valuesOf(items, value)
	slices.Sort(values)
	return values[len(values)/2]
}

func milliseconds(d time.Duration) float64 { return 1000 * d.Seconds() }
