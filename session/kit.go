package session

import (
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
)

const (
	// chordWindow is how soon a stroke must follow to add to the hit's strength
	// and bands. The hit is known only then, much as a detector needs a moment.
	chordWindow = 10 * time.Millisecond
	topVelocity = 127
)

// softestVelocities is the gate at each sensitivity, from -5 up. Pads send notes
// below the default's by themselves: crosstalk, rebounds and a resting foot.
var softestVelocities = [2*drum.MaxSensitivity + 1]uint8{56, 47, 39, 32, 26, 20, 15, 11, 7, 4, 1}

// Kit turns MIDI notes into Onset and Stroke events, the same from a file as from
// a port. Each Stroke comes after the Onset that it belongs to. It allocates nothing.
type Kit struct {
	// Sensitivity, from -5 to 5, sets how soft a note may be.
	Sensitivity int
	// OnEvent receives each event once it is known, which is at its Now.
	OnEvent func(Event)

	hit     Event // the latest; of no Kind before the first
	strokes [drum.Kinds]Event
	open    bool     // the hit still gathers its chord
	waiting drum.Set // strokes that are held back with it
}

// Strike takes a note-on. Notes come in order. Channels count from 0, and only
// notes on the drum channel, 9, name a drum.
func (k *Kit) Strike(at time.Duration, channel, note, velocity uint8) {
	k.Advance(at - 1)
	step := max(0, min(k.Sensitivity+drum.MaxSensitivity, len(softestVelocities)-1))
	if velocity < softestVelocities[step] {
		return
	}
	if k.hit.Kind == 0 || at-k.hit.At >= drum.SameHit {
		k.hit, k.open = Event{Kind: Onset, Now: at + chordWindow, At: at}, true
	}
	strength := float32(velocity) / topVelocity
	if k.open {
		k.hit.Strength = max(k.hit.Strength, strength)
	}
	if channel != smf.DrumChannel {
		return
	}
	if band := bandOf(note); k.open {
		k.hit.Bands[band] = max(k.hit.Bands[band], strength)
	}
	k.noteStroke(at, drum.OfNote(note), strength)
}

func (k *Kit) noteStroke(at time.Duration, which Drum, strength float32) {
	stroke := &k.strokes[which]
	if stroke.Kind != 0 && at-stroke.At < drum.SameHit {
		stroke.Strength = max(stroke.Strength, strength)
		return
	}
	*stroke = Event{Kind: Stroke, Now: max(at, k.hit.Now), At: at, Drum: which, Strength: strength}
	if k.open {
		k.waiting = k.waiting.With(which)
	} else {
		k.OnEvent(*stroke)
	}
}

// Advance says that every note up to now has been given, and so lets out a hit whose chord is complete.
func (k *Kit) Advance(now time.Duration) {
	if !k.open || now < k.hit.Now {
		return
	}
	k.OnEvent(k.hit)
	for which := range k.waiting.All() {
		k.OnEvent(k.strokes[which])
	}
	k.open, k.waiting = false, 0
}

// bandOf is a note's place in Event.Bands: that of its drum, but floor toms sound low.
func bandOf(note uint8) int {
	if note == 41 || note == 43 {
		return int(Kick)
	}
	return int(drum.OfNote(note))
}
