// Package beat infers, from past hits alone, the beat that a listener would tap. docs/methods/beat.md gives the method.
package beat

import (
	"math"
	"time"

	"github.com/livetap/livetap/internal/drum"
)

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
	Meter   int           // beats in a bar; 0 while the bar is unknown
	BarLine time.Duration // a beat that starts a bar
}

// Count is the place in its bar, from 1, of the beat nearest to at, or 0 if that is unknown.
func (p Pulse) Count(at time.Duration) int {
	if p.Meter == 0 || p.Period == 0 {
		return 0
	}
	beats := int(math.Round(float64(at-p.BarLine) / float64(p.Period)))
	return (beats%p.Meter+p.Meter)%p.Meter + 1
}

// Hit is a sound that was heard. Its levels lie in 0..1, and what is not known is left at zero.
type Hit struct {
	At       time.Duration
	Strength float32
	Bands    [3]float32
	Doubt    float32 // the chance that it was no stroke
}

// Hint is what the user says of the music. Zero fields say nothing; equal tempi mean about that tempo.
type Hint struct {
	SlowestBPM, FastestBPM float64
	Meter                  int
}

// Correction is the player's word on the beat.
type Correction uint8

// The corrections.
const (
	Half Correction = iota
	Double
	One
)

// HearStroke says which drum was part of the latest hit.
func (t *Tracker) HearStroke(time.Duration, drum.Kind, float32) {}

// HearKey takes in a tap of the player's.
func (t *Tracker) HearKey(time.Duration) {}

// Correct puts the beat right.
func (t *Tracker) Correct(Correction, time.Duration) {}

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
func New(Hint) *Tracker { return NewWith(trainedWeights()) }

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

// Hear takes in a hit. Hits come in order; one that does not is ignored.
func (t *Tracker) Hear(hit Hit) {
	at, strength, bands := hit.At, hit.Strength, hit.Bands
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
