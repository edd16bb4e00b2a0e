package session

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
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
	read := o.readText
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

func (o HitOptions) readText(r io.Reader) (hits []Event, warnings []string, err error) {
	list, err := hittext.Read(r, hittext.Options{Column: o.Column, Latest: latestHit, IsOtherEvent: isOtherEvent})
	if err != nil {
		return nil, nil, err
	}
	for _, at := range list.Times {
		if len(hits) == 0 || at-hits[len(hits)-1].At >= drum.SameHit {
			hits = append(hits, Event{Kind: Onset, Now: at, At: at})
		}
	}
	if merged := len(list.Times) - len(hits); merged > 0 {
		list.Warnings = append(list.Warnings, fmt.Sprintf("times less than %v after a hit are part of it; %d left out", drum.SameHit, merged))
	}
	return hits, list.Warnings, nil
}

// isOtherEvent knows the first word of every label that livetap exports beside "onset".
func isOtherEvent(word string) bool {
	return word != "" && word != Onset.String() &&
		(slices.Contains(kindNames[:], word) || slices.Contains(settings, Setting(word)) || word == "drums" || word == "count")
}
