package export

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gitlab.com/gomidi/midi/midimessage/channel"
	"gitlab.com/gomidi/midi/midimessage/meta"
	"gitlab.com/gomidi/midi/smf/smfreader"

	"github.com/livetap/livetap/session"
)

const ms = time.Millisecond

var announced = []session.Event{
	{Kind: session.Tap, Now: 800 * ms, At: 1010 * ms, Confidence: 0.5},
	{Kind: session.Beta, Now: 900 * ms, At: 900 * ms, Level: 0.25},
	{Kind: session.Onset, Now: 1012 * ms, At: 1000 * ms, Strength: 1, Bands: [3]float32{0.9, 0.1, 0}},
	{Kind: session.Onset, Now: 1030 * ms, At: 1025 * ms},
	{Kind: session.Gap, Now: 2500 * ms, At: 2000 * ms, Length: 500 * ms},
	{Kind: session.Control, Now: 3000 * ms, At: 3000 * ms, Setting: session.SettingBPM, Value: "110"},
}

func sample() []session.Event {
	return Select(announced, []session.Kind{session.Onset, session.Tap, session.Gap, session.Control})
}

func TestAudacity(t *testing.T) {
	var got strings.Builder
	const want = "1.000000\t1.000000\tonset\n1.010000\t1.010000\ttap\n1.025000\t1.025000\tonset\n" +
		"2.000000\t2.500000\tgap\n3.000000\t3.000000\tbpm 110\n"
	if err := Audacity(&got, sample()); err != nil || got.String() != want {
		t.Errorf("%v:\n%s", err, &got)
	}
}

func TestCSV(t *testing.T) {
	var got strings.Builder
	const want = `at,type,now,strength,low,middle,high,confidence,level,length,change
1.010000,tap,0.800000,,,,,0.5,,,
0.900000,beta,0.900000,,,,,,0.25,,
1.000000,onset,1.012000,1,0.9,0.1,0,,,,
1.025000,onset,1.030000,0,,,,,,,
2.000000,gap,2.500000,,,,,,,0.500000,
3.000000,control,3.000000,,,,,,,,bpm 110
`
	if err := CSV(&got, announced); err != nil || got.String() != want {
		t.Errorf("%v:\n%s", err, &got)
	}
}

func encodeMIDI(t *testing.T, events []session.Event, bpm float64) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := MIDI(&file, events, bpm); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestMIDIHasANamedDrumTrackForEachKind(t *testing.T) {
	file := encodeMIDI(t, sample(), 125) // two ticks a millisecond
	if format, tracks := binary.BigEndian.Uint16(file.Bytes()[8:]), binary.BigEndian.Uint16(file.Bytes()[10:]); format != 1 || tracks != 3 {
		t.Errorf("format %d with %d tracks", format, tracks)
	}
	var got []string
	var tick uint32
	for reader := smfreader.New(file); ; {
		message, err := reader.Read()
		if err != nil {
			break
		}
		tick += reader.Delta()
		switch m := message.(type) {
		case meta.TrackSequenceName:
			tick, got = 0, append(got, m.Text())
		case meta.Marker:
			got = append(got, fmt.Sprint(tick/2, " ", m.Text()))
		case channel.NoteOn:
			got = append(got, fmt.Sprint(tick/2, m.Channel(), m.Key(), m.Velocity()))
		case channel.NoteOff:
			got = append(got, fmt.Sprint(tick/2, " off"))
		}
	}
	want := []string{
		"livetap", "2000 gap", "3000 bpm 110",
		"Heard hits", "1000 9 36 127", "1025 off", "1025 9 38 100", "1065 off",
		"Predicted taps", "1010 9 75 64", "1050 off",
	}
	if !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

func TestMIDINotesKeepTheirTimesAtAnyTempo(t *testing.T) {
	var hits []session.Event
	for i := range 2000 {
		hits = append(hits, session.Event{Kind: session.Onset, At: time.Duration(i) * 333333 * time.Microsecond})
	}
	hits = append(hits, session.Event{Kind: session.Onset, At: 20 * time.Hour}) // more than one delta at MaxBPM
	for _, bpm := range []float64{MinBPM, 97.3, MaxBPM} {
		read, _, err := session.ReadHits(encodeMIDI(t, hits, bpm), "take.mid")
		if err != nil || len(read) != len(hits) {
			t.Fatalf("%v BPM: %d notes, %v", bpm, len(read), err)
		}
		halfTick := 30 / bpm / ticksPerQuarter
		for i := range hits {
			if math.Abs((read[i].At - hits[i].At).Seconds()) > halfTick+2e-6 {
				t.Fatalf("%v BPM: the note of %v is at %v", bpm, hits[i].At, read[i].At)
			}
		}
	}
}
