package stack

import "github.com/livetap/livetap/model/internal/memory"

// recordKeep is the share of the record that survives a hit: about the last seven count.
const recordKeep = 0.86

// record holds the stack's taps against the hits.
type record struct {
	open         [32]Cue // a ring of taps whose moment has not passed
	first, end   int
	met, unmet   float32 // a tap and its hit count two; either alone counts one
	latestTapped seconds
}

func (r *record) tap(tap Cue) {
	r.open[r.end%len(r.open)], r.latestTapped = tap, tap.At
	r.end++
}

// hear returns the open tap that foresaw the hit.
func (r *record) hear(at seconds) (tap Cue, foreseen bool) {
	r.met, r.unmet = recordKeep*r.met+1e-9, recordKeep*r.unmet+1e-9
	for n := r.first; n < r.end; n++ {
		if tap = r.open[n%len(r.open)]; (tap.At - at).Abs() <= memory.Window {
			r.met, r.unmet, r.first = r.met+2, r.unmet+float32(n-r.first), n+1
			return tap, true
		}
	}
	r.unmet++
	return Cue{}, false
}

// expire closes a tap that no hit has met by now.
func (r *record) expire(now ticks) (tap Cue, missed bool) {
	tap = r.open[r.first%len(r.open)]
	if r.first == r.end || tap.At > (now-heardTicks).seconds() {
		return Cue{}, false
	}
	r.first++
	r.unmet++
	return tap, true
}

// fit is the F-measure of the recent taps.
func (r *record) fit() float32 { return r.met / (r.met + r.unmet + 1) }
