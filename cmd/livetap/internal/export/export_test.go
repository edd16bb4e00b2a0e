package export

import (
	"bytes"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/internal/testtools"
	"github.com/livetap/livetap/session"
)

const ms = time.Millisecond

var announced = []session.Event{
	{Kind: session.Tap, Now: 800 * ms, At: 1010 * ms, Confidence: 0.5, Drums: session.Drums(0).With(session.Kick).With(session.Cymbal)},
	{Kind: session.Beat, Now: 800 * ms, At: 1020 * ms, Count: 1},
	{Kind: session.Beta, Now: 900 * ms, At: 900 * ms, Level: 0.25},
	{Kind: session.Onset, Now: 1012 * ms, At: 1000 * ms, Strength: 1, Bands: [3]float32{0.9, 0.1, 0}},
	{Kind: session.Stroke, Now: 1012 * ms, At: 1000 * ms, Strength: 1, Drum: session.Kick},
	{Kind: session.Onset, Now: 1030 * ms, At: 1025 * ms, Doubt: 0.5},
	{Kind: session.Beat, Now: 1300 * ms, At: 1500 * ms},
	{Kind: session.Gap, Now: 2500 * ms, At: 2000 * ms, Length: 500 * ms},
	{Kind: session.Control, Now: 3000 * ms, At: 3000 * ms, Setting: session.SettingBPM, Value: "110"},
}

var withoutBeta = Layers[:len(Layers)-1]

func TestAudacity(t *testing.T) {
	var got strings.Builder
	const want = `1.000000	1.000000	onset
1.000000	1.000000	stroke kick
1.010000	1.010000	tap
1.010000	1.010000	drums kick+cymbal
1.020000	1.020000	beat
1.020000	1.020000	count 1
1.025000	1.025000	onset
1.500000	1.500000	beat
2.000000	2.500000	gap
3.000000	3.000000	bpm 110
`
	if err := Audacity(&got, Select(announced, withoutBeta)); err != nil || got.String() != want {
		t.Errorf("%v:\n%s", err, &got)
	}
}

func TestCSV(t *testing.T) {
	var got strings.Builder
	const want = `at,type,now,strength,low,middle,high,confidence,level,length,change,drums,count,doubt
0.900000,beta,0.900000,,,,,,0.25,,,,,
1.000000,onset,1.012000,1,0.9,0.1,0,,,,,,,0
1.000000,stroke,1.012000,1,,,,,,,,kick,,
1.010000,tap,0.800000,,,,,0.5,,,,kick+cymbal,,
1.020000,beat,0.800000,,,,,,,,,,1,
1.025000,onset,1.030000,0,,,,,,,,,,0.5
1.500000,beat,1.300000,,,,,,,,,,,
2.000000,gap,2.500000,,,,,,,0.500000,,,,
3.000000,control,3.000000,,,,,,,,bpm 110,,,
`
	if err := CSV(&got, Select(announced, Layers)); err != nil || got.String() != want {
		t.Errorf("%v:\n%s", err, &got)
	}
}

func encodeMIDI(t *testing.T, events []session.Event, bpm float64) *bytes.Buffer {
	t.Helper()
	var file bytes.Buffer
	if err := MIDI(&file, Select(events, withoutBeta), bpm); err != nil {
		t.Fatal(err)
	}
	return &file
}

func TestAnotherProgramReadsATrackForEachLayer(t *testing.T) {
	const listing = `import io, mido, sys
for track in mido.MidiFile(file=io.BytesIO(sys.stdin.buffer.read())).tracks:
    print(track.name, end=":")
    tick = 0
    for m in track:
        tick += m.time
        if m.type == "marker": print("", tick // 2, m.text, end=";")
        if m.type == "note_on" and m.channel == 9: print("", tick // 2, m.note, m.velocity, end=";")
    print()`
	const want = `livetap: 2000 gap; 3000 bpm 110;
Heard hits: 1000 36 127; 1025 36 0; 1025 38 100; 1065 38 0;
Predicted taps: 1010 75 64; 1050 75 0;
Predicted beats: 1020 56 100; 1060 56 0; 1500 56 100; 1540 56 0;
Heard drums: 1000 36 127; 1040 36 0;
Predicted drums: 1010 36 64; 1010 42 64; 1050 36 0; 1050 42 0;
Predicted bars: 1020 67 100; 1060 67 0;
`
	python := exec.Command(testtools.RequirePython(t, "mido"), "-c", listing)
	python.Stdin = encodeMIDI(t, announced, 125) // two ticks a millisecond
	if got, err := python.CombinedOutput(); err != nil || string(got) != want {
		t.Errorf("%v:\n%s", err, got)
	}
}

func TestAnExportReadsBackAsItsHits(t *testing.T) {
	var events []session.Event
	var want []time.Duration
	for i := range 24 {
		at := time.Duration(1+i) * 500 * ms
		want = append(want, at)
		events = append(events, session.Event{Kind: session.Onset, Now: at + 10*ms, At: at, Strength: float32(1+i) / 24},
			session.Event{Kind: session.Key, At: at + 60*ms}, session.Event{Kind: session.Rest, At: at + 250*ms})
		for _, other := range announced {
			if other.At = at + 120*ms; other.Kind != session.Onset {
				events = append(events, other)
			}
		}
	}
	var labels, table bytes.Buffer
	if Audacity(&labels, Select(events, withoutBeta)) != nil || CSV(&table, Select(events, Layers)) != nil {
		t.Fatal("cannot write")
	}
	corrected := bytes.NewBufferString(strings.Replace(labels.String(), "1.000000\tonset", "1.000000\t", 1)) // as if put in again
	for name, file := range map[string]*bytes.Buffer{"labels": &labels, "corrected": corrected, "CSV": &table, "MIDI": encodeMIDI(t, events, DefaultBPM)} {
		hits, _, err := session.ReadHits(file, name)
		if got := (&session.Log{Events: hits}).Times(session.Onset); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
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
		halfTick := 30 / bpm / smf.TicksPerQuarter
		for i := range hits {
			if math.Abs((read[i].At - hits[i].At).Seconds()) > halfTick+2e-6 {
				t.Fatalf("%v BPM: the note of %v is at %v", bpm, hits[i].At, read[i].At)
			}
		}
	}
}
