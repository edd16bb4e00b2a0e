package session

import (
	"iter"
	"time"
)

// Matching counts how well taps and hits agree.
type Matching struct {
	Hits, Taps int
	Matched    int // pairs of one hit and one tap
}

// Matches yields the index of the hit and of the tap for each pair in a largest
// one-to-one matching of those at most window apart. Both lists are in order.
func Matches(hits, taps []time.Duration, window time.Duration) iter.Seq2[int, int] {
	return func(yield func(hit, tap int) bool) {
		// On a line, pairing the earliest two that fit never costs a later pair.
		for hit, tap := 0, 0; hit < len(hits) && tap < len(taps); {
			switch {
			case taps[tap] < hits[hit]-window:
				tap++
			case taps[tap] > hits[hit]+window:
				hit++
			case !yield(hit, tap):
				return
			default:
				hit, tap = hit+1, tap+1
			}
		}
	}
}

// Match counts the Matches.
func Match(hits, taps []time.Duration, window time.Duration) Matching {
	m := Matching{Hits: len(hits), Taps: len(taps)}
	for range Matches(hits, taps, window) {
		m.Matched++
	}
	return m
}

// Precision is the share of taps that met a hit, and 0 without taps.
func (m Matching) Precision() float64 { return share(m.Matched, m.Taps) }

// Recall is the share of hits that were tapped, and 0 without hits.
func (m Matching) Recall() float64 { return share(m.Matched, m.Hits) }

// F is the harmonic mean of precision and recall.
func (m Matching) F() float64 { return share(2*m.Matched, m.Hits+m.Taps) }

func share(part, whole int) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// Pair is a hit and the tap that was meant for it.
type Pair struct{ Hit, Tap time.Duration }

// Asynchrony is negative when the tap came first.
func (p Pair) Asynchrony() time.Duration { return p.Tap - p.Hit }

// Pairs lists the hits and taps that are each other's nearest and lie at most
// window apart, so that a missed hit or an extra tap says nothing about timing.
// Both lists are in order.
func Pairs(hits, taps []time.Duration, window time.Duration) []Pair {
	if len(hits) == 0 || len(taps) == 0 {
		return nil
	}
	var pairs []Pair
	hitOf := nearest(taps, hits)
	for hit, tap := range nearest(hits, taps) {
		pair := Pair{Hit: hits[hit], Tap: taps[tap]}
		if hitOf[tap] == hit && pair.Asynchrony().Abs() <= window {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// nearest gives, for each of times, the index of the closest of others: the
// earliest if several are as close. Both are in order and others is not empty.
func nearest(times, others []time.Duration) []int {
	indexes := make([]int, len(times))
	before, after := 0, 0 // the first of the latest others before t; the first from t on
	for i, t := range times {
		for ; after < len(others) && others[after] < t; after++ {
			if others[after] != others[before] {
				before = after
			}
		}
		indexes[i] = before
		if after < len(others) && others[after]-t < (t-others[before]).Abs() {
			indexes[i] = after
		}
	}
	return indexes
}
