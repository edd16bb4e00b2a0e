// Package meter infers, from past hits alone, the beat that a listener would tap.
package meter

import (
	"math"
	"time"
)

const (
	poolSize = 48
	// silence ends the pulse. With the consumer's look-ahead, the last beat falls within 4 s of the last hit.
	silence = 3200 * time.Millisecond
	// flam is the gap under which a stroke counts as part of the hit before it.
	flam = 30 * time.Millisecond
)

var loyalty = 1.0
var replayBudget = 150.0

// Pulse is the forecast: beats fall at Anchor + k*Period.
type Pulse struct {
	Anchor  time.Duration
	Period  time.Duration // 0 when there is no beat: silence, too early, or hits at random times
	Trusted bool          // the tempo may be shown
}

// Tracker follows the beat. It allocates nothing after New, and is not safe for concurrent use.
type Tracker struct {
	past    history
	lags    periodicity
	pool    [poolSize]hypothesis
	alive   int
	turn    int
	chosen  clock
	held    float64
	lastHit time.Duration
	pulse   Pulse
}

// New returns a tracker that has heard nothing.
func New() *Tracker { return &Tracker{} }

// Reset forgets everything.
func (t *Tracker) Reset() { *t = Tracker{} }

// Pulse returns the current forecast.
func (t *Tracker) Pulse() Pulse { return t.pulse }

// Advance tells the tracker the time, so that it notices silence.
func (t *Tracker) Advance(now time.Duration) {
	if t.past.total > 0 && now-t.lastHit > silence {
		t.Reset()
	}
}

// Hear takes in a hit. Hits come in order. Strength and the low, middle and high bands lie in 0..1, and are all
// zero when unknown.
func (t *Tracker) Hear(at time.Duration, strength float32, bands [3]float32) {
	t.Advance(at)
	if t.past.total > 0 && at-t.lastHit < flam {
		return
	}
	t.lastHit = at
	next := t.past.add(at.Seconds(), sound{float64(strength), float64(bands[0]), float64(bands[1]), float64(bands[2])})
	t.lags.add(&t.past)
	for i := range t.alive {
		t.pool[i].hear(next)
		t.judge(&t.pool[i])
	}
	t.spawn()
	t.prune()
	t.choose(next)
}

func (t *Tracker) spawn() {
	periods := t.lags.propose()
	budget := int(replayBudget)
	for range proposals {
		t.turn = (t.turn + 1) % proposals
		seed := clock{period: periods[t.turn]}
		if seed.period == 0 || t.holds(&seed) {
			continue
		}
		place := t.alive
		if place == poolSize {
			place = 0
			for i := range t.pool {
				if t.pool[i].score < t.pool[place].score {
					place = i
				}
			}
		} else {
			t.alive++
		}
		t.pool[place].suppose(seed.period, &t.past)
		t.judge(&t.pool[place])
		if budget -= t.past.size(); budget <= 0 {
			return
		}
	}
}

func (t *Tracker) holds(c *clock) bool {
	for i := range t.alive {
		if c.agrees(&t.pool[i].clock, 0.02, 0.04) {
			return true
		}
	}
	return false
}

func (t *Tracker) prune() {
	for i := t.alive - 1; i >= 0; i-- {
		h := &t.pool[i]
		drop := h.period < shortestPeriod || h.period > longestPeriod
		for j := 0; j < i && !drop; j++ {
			if drop = h.agrees(&t.pool[j].clock, 0.01, 0.02); drop && h.score > t.pool[j].score {
				t.pool[j] = *h
			}
		}
		if drop {
			t.alive--
			*h = t.pool[t.alive]
		}
	}
}

func (t *Tracker) choose(next *hit) {
	if t.chosen.period > 0 {
		t.chosen.run(next.gap)
	}
	var best *hypothesis
	bestScore := math.Inf(-1)
	for i := range t.alive {
		h := &t.pool[i]
		score := h.score
		if h.agrees(&t.chosen, 0.03, 0.05) {
			score += loyalty
		}
		if score > bestScore {
			best, bestScore = h, score
		}
	}
	t.pulse = Pulse{}
	if best == nil || t.past.total < 3 {
		return
	}
	if t.held += next.gap; !best.agrees(&t.chosen, 0.03, 0.05) {
		t.held = 0
	}
	t.chosen = best.clock
	if best.fit > -100 {
		t.pulse = Pulse{Anchor: t.lastHit - duration(best.offBeat()), Period: duration(best.period), Trusted: t.held > 3 && best.fit > 8}
	}
}

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
