package tui

import "time"

// A terminal reports no key releases, so a held key is told from a tapped one
// by its timing alone.
const (
	fastestFinger = 60 * time.Millisecond  // Linux and Windows repeat every 30 to 40 ms
	slowestRepeat = 95 * time.Millisecond  // macOS repeats every 83 to 90 ms
	machineJitter = 4 * time.Millisecond   // repeats are more even than this
	timeToLift    = 200 * time.Millisecond // a pause in a long hold that is no hiccup
	longHold      = 3                      // repeats
)

// holdFilter drops the presses that a keyboard makes up while a key is held.
// The first of them comes after a pause and cannot be told from a tap.
type holdFilter struct {
	last    time.Time
	lastGap time.Duration
	repeats int
}

func (f *holdFilter) isTap(at time.Time) bool {
	gap := min(at.Sub(f.last), time.Minute)
	even := (gap - f.lastGap).Abs() < machineJitter
	f.last, f.lastGap = at, gap
	if gap < fastestFinger || gap < slowestRepeat && even || gap < timeToLift && f.repeats >= longHold {
		f.repeats++
		return false
	}
	f.repeats = 0
	return true
}
