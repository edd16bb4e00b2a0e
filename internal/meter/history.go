package meter

import "math"

// historyHits is how far back a new hypothesis is tried: about twelve seconds of dense drumming.
const historyHits = 96

// Memories, as the seconds in which old evidence falls to 1/e.
var (
	longMemory  = 20.0
	shortMemory = 2.0
audibleChange = 0.15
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

// distance is 0 for hits that sound the same, and about 1 for a kick against a cymbal.
func (s sound) distance(other sound) float64 {
	sum := 0.0
	for i := range s {
		sum += (s[i] - other[i]) * (s[i] - other[i])
	}
	return math.Sqrt(sum / 2)
}

// hit holds all that is the same for every hypothesis, so that it is worked out once.
type hit struct {
	at        float64 // seconds
	gap       float64 // seconds since the hit before; 0 for the first
	keepLong  float64 // share of the long memory that outlasts the gap
	keepShort float64
	density   float64 // hits a second lately
	length    float64 // log of the gap against the usual gap: how long the hit before rang
	sound     sound
	accent    sound // sound less the usual sound
}

// history is a ring of the latest hits of one stretch of playing.
type history struct {
	ring  [historyHits]hit
	total int     // hits since the stretch began
	start float64 // time of its first hit

	weight    float64 // fading count of hits, and fading sums over them
	seconds   float64
	logGaps   float64
	sumSounds sound
sumSquares sound
}

func (h *history) size() int { return min(h.total, historyHits) }

// back returns the hit that came n before the latest.
func (h *history) back(n int) *hit { return &h.ring[(h.total-1-n)%historyHits] }

func (h *history) add(at float64, s sound) *hit {
	next := hit{at: at, sound: s, keepLong: 1, keepShort: 1, density: 1}
	if h.total == 0 {
		h.start = at
	} else {
		next.gap = at - h.back(0).at
		next.keepLong = math.Exp(-next.gap / longMemory)
		next.keepShort = math.Exp(-next.gap / shortMemory)
		h.seconds = h.seconds*next.keepLong + next.gap
		h.logGaps = h.logGaps*next.keepLong + math.Log(next.gap)
	}
	h.weight = h.weight*next.keepLong + 1
	if h.total > 0 {
		gaps := h.weight - math.Exp((h.start-at)/longMemory)
		next.density = gaps / h.seconds
		next.length = math.Log(next.gap) - h.logGaps/gaps
	}
	for i := range s {
		h.sumSounds[i] = h.sumSounds[i]*next.keepLong + s[i]
		h.sumSquares[i] = h.sumSquares[i]*next.keepLong + s[i]*s[i]
		mean := h.sumSounds[i]/h.weight
		next.accent[i] = (s[i] - mean)/math.Sqrt(h.sumSquares[i]/h.weight-mean*mean+audibleChange*audibleChange)
	}
	h.total++
	*h.back(0) = next
	return h.back(0)
}
