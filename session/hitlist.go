package session

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/session/internal/hittext"
)

// latestHit bounds a hit list. The model steps through all the silence before a
// hit, so a date or a slip of the finger would otherwise run for days.
const latestHit = 24 * time.Hour

// IsHitList reports whether a file that starts with these bytes is text or a
// MIDI file. A session log is text too: ask IsLog first.
func IsHitList(start []byte) bool { return smf.Is(start) || hittext.IsText(start) }

// ReadHits reads a hit list, which is text with a time in seconds on each line,
// or a standard MIDI file. It returns at least one hit, as Onset events in order
// of time. Errors and warnings start with name.
func ReadHits(r io.Reader, name string) (hits []Event, warnings []string, err error) {
	hits, warnings, err = HitOptions{}.Read(r, name)
	return slices.DeleteFunc(hits, func(e Event) bool { return e.Kind != Onset }), warnings, err
}

// HitOptions say how a hit list is read. The zero value is the default.
type HitOptions struct {
	Sensitivity int    // of a MIDI file, as for a Kit
	Column      string // of a table: the name of the times' column, or its number from 1
}

// Read is like ReadHits, and also returns the Stroke events of a list that tells the drums apart.
func (o HitOptions) Read(r io.Reader, name string) (hits []Event, warnings []string, err error) {
	in := bufio.NewReader(r)
	read := readTextHits
	if start, _ := in.Peek(32); smf.Is(start) { // an error comes back with the next read
		read = o.readMIDI
	}
	if hits, warnings, err = read(in); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	for i, warning := range warnings {
		warnings[i] = name + ": " + warning
	}
	return hits, warnings, nil
}

func readTextHits(r io.Reader) ([]Event, []string, error) {
	list, err := hittext.Read(r, latestHit)
	if err != nil {
		return nil, nil, err
	}
	hits := make([]Event, len(list.Times))
	for i, at := range list.Times {
		hits[i] = Event{Kind: Onset, Now: at, At: at}
	}
	return hits, list.Warnings, nil
}
