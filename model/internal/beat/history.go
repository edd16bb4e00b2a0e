package beat

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// historyHits is how far back a new hypothesis is tried: about twelve seconds of dense drumming.
const historyHits = 96

const (
	memory        = 30.0 // seconds in which old evidence falls to 1/e
	shortMemory   = 4.0  // the same for what counts as recent
	softSlop      = 0.5  // log of the timing variance that a hit gains by being one deviation softer
	audibleChange = 0.15 // differences of level well below this make no accent
)

// The parts of a hit's sound.
const (
	loud = iota
	low
	middle
	high
	soundParts
)

type sound [soundParts]float64

// newSound holds each level to 0..1, and takes NaN as 0.
func newSound(strength float32, bands [3]float32) (s sound) {
	for part, level := range [soundParts]float32{strength, bands[0], bands[1], bands[2]} {
		if level > 0 {
			s[part] = min(1, float64(level))
		}
	}
	s[loud] = math.Sqrt(s[loud]) // tells the soft strokes apart, which the bands hardly do
	return s
}

// hit holds all that is the same for every hypothesis, so that it is worked out once.
type hit struct {
	at         float64 // seconds
	gap        float64 // seconds since the hit before; 0 for the first
	keep       float64 // share of the memory that outlasts the gap
	keepRecent float64 // and of the short memory
	length     float64 // log of the gap against the usual gap: how long the hit before rang
	variance   float64 // of its timing, in seconds squared
	sound      sound
	accent     sound // sound less the usual sound, in standard deviations
}

// history is a ring of the latest hits of one stretch of playing.
type history struct {
	ring  [historyHits]hit
	total int // hits since the stretch began

	hits, gaps       float64 // fading counts
	seconds, logGaps float64 // fading sums over the gaps
	sounds, squares  sound   // and over the hits
	variety          float64 // how much the hits differ in sound, from 0 to 1
}

func (h *history) size() int { return min(h.total, historyHits) }

// back returns the hit that came n before the latest.
func (h *history) back(n int) *hit { return &h.ring[(h.total-1-n)%historyHits] }

// meanGap is in seconds. It needs two hits.
func (h *history) meanGap() float64 { return h.seconds / h.gaps }

func (h *history) add(at float64, s sound) *hit {
	next := hit{at: at, sound: s, keep: 1, keepRecent: 1}
	if h.total > 0 {
		next.gap = at - h.back(0).at
		next.keep = math.Exp(-next.gap / memory)
		next.keepRecent = math.Exp(-next.gap / shortMemory)
		logGap := math.Log(next.gap)
		h.gaps = h.gaps*next.keep + 1
		h.seconds = h.seconds*next.keep + next.gap
		h.logGaps = h.logGaps*next.keep + logGap
		next.length = logGap - h.logGaps/h.gaps
	}
	h.hits, h.variety = h.hits*next.keep+1, 0
	for part, level := range s {
		h.sounds[part] = h.sounds[part]*next.keep + level + trace
		h.squares[part] = h.squares[part]*next.keep + level*level + trace
		mean := h.sounds[part] / h.hits
		variance := h.squares[part]/h.hits - mean*mean
		scale := variance + audibleChange*audibleChange
		next.accent[part] = (level - mean) / math.Sqrt(scale)
		h.variety += variance / scale / soundParts
	}
	next.variance = timingSpread * timingSpread * math.Exp(-softSlop*next.accent[loud])
	h.total++
	*h.back(0) = next
	return h.back(0)
}

// soundAlike reports whether the latest hits, as many as are kept, have no audible accents among them.
func (h *history) soundAlike(hits int) bool {
	latest := &h.back(0).sound
	for n := 1; n < min(hits, h.size()); n++ {
		if floats.Distance(latest[:], h.back(n).sound[:], 2) > 2*audibleChange {
			return false
		}
	}
	return true
}
