package live

import (
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/session"
)

// barLine foresees the first beat of a bar from the last one, since the tap
// that falls on it may be announced before it is.
type barLine struct {
	previous session.Event // the latest beat
	meter    int           // the count on which the latest bar ended
	at       time.Duration // zero while unknown
}

func (b *barLine) addBeat(beat session.Event) {
	switch {
	case beat.Count == 1:
		b.meter, b.at = b.previous.Count, beat.At
	case beat.Count > 0 && beat.Count == b.meter:
		b.at = beat.At + (beat.At - b.previous.At)
	}
	b.previous = beat
}

func (b *barLine) isAt(at time.Duration) bool { return b.at > 0 && (at-b.at).Abs() < drum.SameHit }
