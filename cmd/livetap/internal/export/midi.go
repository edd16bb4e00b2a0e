package export

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"gitlab.com/gomidi/midi"
	"gitlab.com/gomidi/midi/midimessage/channel"
	"gitlab.com/gomidi/midi/midimessage/meta"
	"gitlab.com/gomidi/midi/smf"
	"gitlab.com/gomidi/midi/smf/smfwriter"

	"github.com/livetap/livetap/session"
)

// The range and the usual value of a MIDI file's tempo.
const (
	MinBPM     = 20
	MaxBPM     = 400
	DefaultBPM = 120
)

const (
	ticksPerQuarter = 960
	longestDelta    = 1<<28 - 1 // ticks; what the format's four bytes hold
	noteLength      = 40 * time.Millisecond
	usualVelocity   = 100
	drums           = channel.Channel9 // channel 10, as musicians count
)

// Keys of the General MIDI drum kit.
const (
	unusedKey = 12 // below every kit, so it shows in a DAW and makes no sound
	kick      = 36
	snare     = 38
	handClap  = 39
	hiHat     = 42
	cowbell   = 56
	claves    = 75
)

// voice is the track that one kind of event gets.
type voice struct {
	kind session.Kind
	name string
	key  uint8
}

var voices = []voice{
	{session.Onset, "Heard hits", snare},
	{session.Tap, "Predicted taps", claves},
	{session.Rest, "Predicted rests", unusedKey},
	{session.Beat, "Predicted beats", cowbell},
	{session.Key, "Player", handClap},
}

// cue is a MIDI message and its time.
type cue struct {
	at      time.Duration
	message midi.Message
}

// MIDI writes a standard MIDI file of format 1, with a drum track for each kind
// of event and markers for gaps and changed settings. Notes keep their time in
// seconds whatever bpm is. The events are in the order that they sound.
func MIDI(out io.Writer, events []session.Event, bpm float64) error {
	tempo := meta.FractionalBPM(bpm)
	tracks := [][]cue{conductorTrack(events, tempo)}
	for _, v := range voices {
		if track := v.track(events); track != nil {
			tracks = append(tracks, track)
		}
	}
	// The library hides a failed write behind its own errors, so it gets a buffer.
	var file bytes.Buffer
	writer := smfwriter.New(&file, smfwriter.Format(smf.SMF1),
		smfwriter.NumTracks(uint16(len(tracks))), smfwriter.TimeFormat(smf.MetricTicks(ticksPerQuarter)))
	for _, track := range tracks {
		if err := writeTrack(writer, track, tempo); err != nil {
			return fmt.Errorf("encoding MIDI: %w", err)
		}
	}
	_, err := file.WriteTo(out)
	return err
}

func conductorTrack(events []session.Event, tempo meta.Tempo) []cue {
	track := []cue{{0, meta.TrackSequenceName("livetap")}, {0, tempo}}
	for _, e := range events {
		if e.Kind == session.Gap || e.Kind == session.Control {
			track = append(track, cue{e.At, meta.Marker(label(e))})
		}
	}
	return track
}

// track is nil if there are no events of the voice's kind.
func (v voice) track(events []session.Event) []cue {
	notes := Select(events, []session.Kind{v.kind})
	if len(notes) == 0 {
		return nil
	}
	track := []cue{{0, meta.TrackSequenceName(v.name)}}
	for i, e := range notes {
		end := e.At + noteLength
		if i+1 < len(notes) {
			end = min(end, notes[i+1].At)
		}
		key := v.key
		if e.Bands != [3]float32{} {
			loudest := slices.Index(e.Bands[:], slices.Max(e.Bands[:]))
			key = [...]uint8{kick, snare, hiHat}[loudest]
		}
		track = append(track, cue{e.At, drums.NoteOn(key, velocity(e))}, cue{end, drums.NoteOff(key)})
	}
	return track
}

// velocity is never 0, which would mean that the note ends.
func velocity(e session.Event) uint8 {
	level := max(e.Strength, e.Confidence)
	if level <= 0 {
		return usualVelocity
	}
	return uint8(max(1, math.Round(127*float64(min(level, 1)))))
}

func writeTrack(writer smf.Writer, track []cue, tempo meta.Tempo) error {
	var written int64
	for _, c := range track {
		// Each tick comes from the absolute time, so rounding never adds up.
		tick := int64(math.Round(float64(c.at.Microseconds()) * ticksPerQuarter / float64(tempo.MuSecPerQN())))
		for ; tick-written > longestDelta; written += longestDelta {
			writer.SetDelta(longestDelta)
			if err := writer.Write(meta.Text("silence")); err != nil {
				return err
			}
		}
		writer.SetDelta(uint32(tick - written))
		written = tick
		if err := writer.Write(c.message); err != nil {
			return err
		}
	}
	if err := writer.Write(meta.EndOfTrack); !errors.Is(err, smf.ErrFinished) {
		return err
	}
	return nil
}
