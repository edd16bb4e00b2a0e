package session

import (
	"slices"
	"time"
)

// Span is a part of a session. Both ends belong to it.
type Span struct{ From, To time.Duration }

// Of is the part of times, which are in order, that lies in the span.
func (s Span) Of(times []time.Duration) []time.Duration {
	first, _ := slices.BinarySearch(times, s.From)
	count, _ := slices.BinarySearch(times[first:], s.To+1)
	return times[first : first+count]
}

// Widened is where taps count when the span is scored: in it, or within window
// of one of its hits, so that no hit loses its tap to an edge.
func (s Span) Widened(hits []time.Duration, window time.Duration) Span {
	if hits = s.Of(hits); len(hits) == 0 {
		return s
	}
	return Span{min(s.From, hits[0]-window), max(s.To, hits[len(hits)-1]+window)}
}

// Match sets the span's hits against the taps that count for it.
func (s Span) Match(hits, taps []time.Duration, window time.Duration) Matching {
	return Match(s.Of(hits), s.Widened(hits, window).Of(taps), window)
}
