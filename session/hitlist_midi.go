package session

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/smf"
)

const (
	// mergeWindow is how soon after a hit a stroke is heard as part of it.
	mergeWindow = 50 * time.Millisecond
	// chordWindow is how soon a stroke must follow to add to the hit's strength
	// and bands. The hit is known only then, much as a detector needs a moment.
	chordWindow = 10 * time.Millisecond
	drumChannel = 9 // General MIDI's channel 10
)

func readMIDIHits(r io.Reader) ([]Event, []string, error) {
	file, err := smf.Read(r, latestHit)
	if err != nil {
		return nil, nil, err
	}
	notes, warnings := file.Notes, file.Warnings
	if len(notes) == 0 {
		return nil, nil, errors.New("the MIDI file has no notes")
	}
	if drums := slices.DeleteFunc(slices.Clone(notes), func(n smf.Note) bool { return n.Channel != drumChannel }); len(drums) > 0 && len(drums) < len(notes) {
		notes, warnings = drums, append(warnings, "only the drums on MIDI channel 10 were read, not the other instruments")
	}
	var hits []Event
	for _, note := range notes {
		if len(hits) == 0 || note.At-hits[len(hits)-1].At >= mergeWindow {
			hits = append(hits, Event{Kind: Onset, Now: note.At + chordWindow, At: note.At})
		}
		hit := &hits[len(hits)-1]
		if note.At > hit.Now {
			continue
		}
		strength := float32(note.Velocity) / 127
		hit.Strength = max(hit.Strength, strength)
		if note.Channel == drumChannel {
			band := drumBand(note.Key)
			hit.Bands[band] = max(hit.Bands[band], strength)
		}
	}
	return hits, warnings, nil
}

// drumBand sorts General MIDI's drums, and the hi-hat edges that electronic kits
// add at 22 and 26, into Event.Bands.
func drumBand(key uint8) int {
	const low, middle, high = 0, 1, 2
	switch key {
	case 35, 36, 41, 43: // bass drums and floor toms
		return low
	case 22, 26, 42, 44, 46, // hi-hats
		49, 51, 52, 53, 55, 57, 59, // cymbals
		54, 69, 70, 80, 81: // tambourine, shakers and triangle
		return high
	}
	return middle
}
