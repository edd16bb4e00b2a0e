// Package beat infers, from past hits alone, the beat that a listener would tap. docs/beat.md gives the method.
package beat

import "time"

const (
	// silence ends the pulse, so that no beat forecast from it falls more than 4 s after the last hit.
	silence = 3400 * time.Millisecond
	// flam is the gap under which a stroke counts as part of the hit before it.
	flam = 30 * time.Millisecond
)

// Pulse is the forecast: beats fall at Anchor + k*Period.
type Pulse struct {
	Anchor  time.Duration
	Period  time.Duration // 0 when there is no beat: silence, too early, or hits at random times
	Trusted bool          // the tempo may be shown
}

// Tracker follows the beat. It allocates nothing after New, and is not safe for concurrent use.
type Tracker struct {
	listeners [2]listener
	main      int // which of them gives the pulse; the other is the challenger
	challenge challenge
	run       evenRun
	verdict   verdict
	trusted   float64 // the latest period that was trusted, in seconds
	lastHit   time.Duration
	pulse     Pulse
}

// New returns a tracker that has heard nothing.
func New() *Tracker { return NewWith(trainedWeights()) }

// Reset forgets everything, the tempo from before a silence too.
func (t *Tracker) Reset() {
	t.trusted = 0
	t.restart()
}

// restart keeps nothing but the tempo that was last trusted.
func (t *Tracker) restart() {
	t.listener().forget()
	t.listener().familiar = t.trusted
	t.challenge, t.run, t.verdict, t.pulse = challenge{}, evenRun{}, verdict{}, Pulse{}
}

// Pulse returns the current forecast.
func (t *Tracker) Pulse() Pulse { return t.pulse }

// Advance tells the tracker the time, so that it notices silence.
func (t *Tracker) Advance(now time.Duration) {
	if t.listener().past.total > 0 && now-t.lastHit > silence {
		t.restart()
	}
}

// Hear takes in a hit. Hits come in order; one that does not is ignored. Strength and the low, middle and high
// bands lie in 0..1. What is not known is left at zero.
func (t *Tracker) Hear(at time.Duration, strength float32, bands [3]float32) {
	t.Advance(at)
	if t.listener().past.total > 0 && at-t.lastHit < flam {
		return
	}
	t.lastHit = at
	fit := t.listener().hear(at.Seconds(), newSound(strength, bands))
	if t.newClick() || t.overtaken(fit) {
		t.main = 1 - t.main
		t.challenge, t.verdict = challenge{}, verdict{}
	}
	main := t.listener()
	t.verdict.update(main, t.lastingDoubt())
	t.pulse = Pulse{}
	if t.verdict.beat {
		t.pulse = t.pulseOf(&main.leader.clock)
		t.pulse.Trusted = t.verdict.trusted
	}
	if t.verdict.trusted {
		t.trusted = main.leader.period
	}
}

func (t *Tracker) pulseOf(c *clock) Pulse {
	return Pulse{Anchor: t.lastHit - duration(c.offBeat()), Period: duration(c.period)}
}

func (t *Tracker) listener() *listener   { return &t.listeners[t.main] }
func (t *Tracker) challenger() *listener { return &t.listeners[1-t.main] }

func duration(seconds float64) time.Duration { return time.Duration(seconds * float64(time.Second)) }
