package hittext

import (
	"regexp"
	"slices"
	"strings"
)

// heading is what a column's name says about it.
type heading struct {
	rank int // how surely it holds the hits' times; 0 if it does not say so
	unit unit
}

var (
	unitWords = map[string]unit{
		"s": seconds, "sec": seconds, "secs": seconds, "second": seconds, "seconds": seconds,
		"ms": milliseconds, "msec": milliseconds, "millis": milliseconds, "millisecond": milliseconds, "milliseconds": milliseconds,
		"sample": counts, "samples": counts, "frame": counts, "frames": counts, "tick": counts, "ticks": counts,
	}
	timeWords  = strings.Fields("time times timestamp onset onsets start begin at t zeit temps tiempo tijd tid")
	looseWords = strings.Fields("hit hits position pos")
	word       = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{L}+|\d+`) // also splits timeMs
)

// parseHeading understands a name only if it knows every word, so that "gap
// (ms)" or "quantised to 10 ms" says nothing about the times.
func parseHeading(name string) heading {
	var h heading
	for _, w := range word.FindAllString(name, -1) {
		switch w = strings.ToLower(w); {
		case slices.Contains(timeWords, w):
			h.rank = 3
		case unitWords[w] != unstated:
			h.rank, h.unit = max(h.rank, 2), unitWords[w]
		case slices.Contains(looseWords, w):
			h.rank = max(h.rank, 1)
		case w != "in":
			return heading{}
		}
	}
	if h.unit == counts {
		h.rank = 1 // any column of real times is better
	}
	return h
}
