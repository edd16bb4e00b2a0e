package session

import (
	"errors"
	"io"
	"slices"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
)

func (o HitOptions) readMIDI(r io.Reader) ([]Event, []string, error) {
	file, err := smf.Read(r, latestHit)
	if err != nil {
		return nil, nil, err
	}
	notes, warnings := file.Notes, file.Warnings
	if len(notes) == 0 {
		return nil, nil, errors.New("the MIDI file has no notes")
	}
	if o.Column != "" {
		warnings = append(warnings, "a MIDI file has no columns, so the choice of one has no effect")
	}
	keepOnly := func(keep func(smf.Note) bool, warning string) bool {
		kept := slices.DeleteFunc(slices.Clone(notes), func(n smf.Note) bool { return !keep(n) })
		if len(kept) > 0 && len(kept) < len(notes) {
			notes, warnings = kept, append(warnings, warning)
		}
		return len(kept) > 0
	}
	if keepOnly(func(n smf.Note) bool { return n.Track == smf.HitsTrack }, "only the hits were read, not the tracks of taps, beats and other events") {
		o.Sensitivity += drum.MaxSensitivity // they have passed a gate already
	}
	keepOnly(func(n smf.Note) bool { return n.Channel == smf.DrumChannel }, "only the drums on MIDI channel 10 were read, not the other instruments")
	events := playNotes(notes, o.Sensitivity)
	if len(events) == 0 {
		events, warnings = playNotes(notes, drum.MaxSensitivity), append(warnings, "every note is softer than the sensitivity admits, so all were read")
	}
	return events, warnings, nil
}

func playNotes(notes []smf.Note, sensitivity int) (events []Event) {
	kit := Kit{Sensitivity: sensitivity, OnEvent: func(event Event) { events = append(events, event) }}
	for _, note := range notes {
		kit.Strike(note.At, note.Channel, note.Key, note.Velocity)
	}
	kit.Advance(MaxTime)
	return events
}
