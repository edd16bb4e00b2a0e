// Package beat infers, from past hits alone, the beat that a listener would tap and its place in the bar.
// docs/methods/beat.md gives the method.
package beat

import (
	"math"
	"time"

	"github.com/livetap/livetap/internal/drum"
)

// In seconds.
const (
	// silence ends the pulse, so that no beat forecast from it falls more than 4 s after the last hit.
	silence = 3.4
	// longestBreak is the silence after which playing that comes back on the beat is still the same piece.
	longestBreak = 7.5
	// flam is the gap under which a stroke counts as part of the hit before it.
	flam = 0.03
	// strokeWait is how long a hit is held back, to learn its drums.
	strokeWait = 0.07
)

// steepestGlide is the share by which beats may hurry or drag to catch up with the leader, so that they do not stumble.
const steepestGlide = 0.1

// Hit is a sound that was heard. Its levels lie in 0..1, and what is not known is left at zero.
type Hit struct {
	At       time.Duration
	Strength float32
	Bands    [3]float32
	Doubt    float32 // the chance that it was no stroke
}

// Tracker follows the beat. It allocates nothing after New, and is not safe for concurrent use.
type Tracker struct {
	listeners [2]listener
	main      int // which of them gives the pulse; the other is the challenger
	challenge challenge
	run       evenRun
	verdict   verdict
	bars      bars
	told      told
	keys      taps
	sticks    sticks

	latest   sound   // the latest hit
	waiting  bool    // it is still held back
	lastSure float64 // time of the latest hit that was surely the drummer's, or of the start
	now      float64
	familiar float64 // the latest period that was trusted
	beats    grid    // the leader's, as the player has corrected it
}

// New returns a tracker that has heard nothing.
func New(hint Hint) *Tracker { return NewWith(hint, trained()) }

// NewWith returns a tracker with other weights than the embedded ones.
func NewWith(hint Hint, networks Networks) *Tracker {
	t, shared := &Tracker{bars: newBars(networks.Bar, hint.Meter)}, newJudge(networks.Panel)
	for i := range t.listeners {
		t.listeners[i].judge, t.listeners[i].periods = shared, hint.periods()
	}
	t.Reset()
	return t
}

// Reset forgets everything but the hint.
func (t *Tracker) Reset() {
	t.familiar, t.told, t.keys = 0, told{}, taps{}
	t.latest, t.waiting, t.lastSure = sound{at: math.Inf(-1)}, false, t.now
	t.restart()
}

// restart begins a new piece. It keeps nothing of the last but its tempo.
func (t *Tracker) restart() {
	t.listener().forget()
	t.listener().familiar = t.familiar
	t.challenge, t.run, t.verdict, t.sticks, t.beats = challenge{}, evenRun{}, verdict{}, sticks{}, grid{}
	t.told.placed = false
	t.bars.forget()
}

// Pulse returns the current forecast.
func (t *Tracker) Pulse() Pulse {
	if !t.verdict.beat || t.now-t.lastSure > silence {
		return Pulse{}
	}
	pulse := t.beats.pulse()
	meter, line := t.bars.reading()
	pulse.Trusted, pulse.Meter, pulse.BarLine = t.verdict.trusted, meter, duration(line)
	return pulse
}

// Hear takes in a hit. Hits come in order; one that does not is ignored.
func (t *Tracker) Hear(hit Hit) {
	if hit.At.Seconds()-t.latest.at < flam {
		return
	}
	t.release()
	t.latest, t.waiting = newSound(hit), true
}

// HearStroke says which drum was part of the latest hit.
func (t *Tracker) HearStroke(at time.Duration, which drum.Kind, strength float32) {
	if which < drum.Kinds && at.Seconds() > t.latest.at-flam {
		t.latest.addStroke(which, strength)
	}
}

// Advance tells the tracker the time.
func (t *Tracker) Advance(now time.Duration) {
	t.now = now.Seconds()
	if t.now-t.latest.at >= strokeWait {
		t.release()
	}
	if t.now-t.lastSure < longestBreak {
		t.bars.advance(t.now, &t.listener().past)
	}
}

// release takes in the hit that was held back, if any.
func (t *Tracker) release() {
	if t.waiting {
		t.waiting = false
		t.take(t.latest)
	}
}

func (t *Tracker) take(s sound) {
	const keepsTime = 2.5 // log likelihood of the last moment's hits
	quiet, faint := s.at-t.lastSure, t.listener().past.faint(&s)
	if quiet > silence || t.listener().past.total == 0 {
		if !s.sure() {
			return
		}
		if faint || !t.resumes(s.at) {
			t.restart()
			t.listener().past.silenceBefore = quiet
		}
	}
	fit := t.listener().hear(s)
	if t.newClick() || t.overtaken(fit) {
		t.handOver()
	}
	main := t.listener()
	t.verdict.update(main)
	if t.verdict.trusted {
		t.familiar = main.leader.period
	}
	// What is left when the drummer stops is faint and out of time, and must not keep the beats going.
	if s.sure() && (!t.verdict.beat || !faint || fit > 0 && main.leader.freshFit > keepsTime) {
		t.lastSure = s.at
	}
	if s.sure() {
		t.hearStick(s.at, quiet)
	}
	before, given := t.beats, main.settled
	if t.follow(); given {
		t.beats = before.toward(t.beats, steepestGlide*main.past.back(0).gap)
	}
}

// resumes reports whether a hit ends a break in the piece: it comes soon enough, and on the one, or on a beat for want of bars.
func (t *Tracker) resumes(at float64) bool {
	const slack = 0.015 // share by which a player may misjudge a break
	quiet, expected := at-t.lastSure, t.beats
	if meter, line := t.bars.reading(); meter > 0 {
		expected = grid{line, float64(meter) * t.beats.period}
	}
	return t.verdict.beat && quiet < longestBreak && math.Abs(at-expected.nearest(at)) < same.phase/2+slack*quiet
}

// follow brings the beats and the bars in line with the leader.
func (t *Tracker) follow() {
	main := t.listener()
	if t.beats = main.beatsOf(&main.leader); t.verdict.beat {
		t.beats = t.told.apply(t.beats, t.verdict.trusted)
	}
	main.settled, main.pinned = t.verdict.beat, t.verdict.trusted && t.told.beats.period > 0
	t.bars.follow(t.beats, &main.past)
}

func (t *Tracker) listener() *listener   { return &t.listeners[t.main] }
func (t *Tracker) challenger() *listener { return &t.listeners[1-t.main] }
