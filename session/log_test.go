package session

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"golang.org/x/text/encoding/unicode"
)

const (
	plainHeader = `{"type":"session","version":1,"source":"test","horizon":0.2,"seed":1}` + "\n"
	plainOnset  = `{"type":"onset","now":1.01,"at":1}` + "\n"
)

// The fixture stands for every log that users have kept. Never edit it.
func versionOne(t testing.TB) []byte {
	t.Helper()
	text, err := os.ReadFile("testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func mustReadLog(t *testing.T, text []byte) *Log {
	t.Helper()
	log, err := ReadLog(bytes.NewReader(text), "take.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func encodeLog(t *testing.T, header Header, events []Event) []byte {
	t.Helper()
	var text bytes.Buffer
	w := NewWriter(&text, header)
	for _, event := range events {
		if err := w.Write(event); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func TestVersionOneOpensForGood(t *testing.T) {
	const ms = time.Millisecond
	log := mustReadLog(t, versionOne(t))
	header := log.Header
	if want := time.Date(2026, 3, 14, 14, 9, 26, 535e6, time.UTC); !header.Started.Equal(want) {
		t.Errorf("started %v, want %v", header.Started, want)
	}
	wantHeader := Header{
		Source: "demo 10110010", Horizon: 200 * ms, Seed: 7, Program: "v0.1.0", Started: header.Started,
		Device: "USB Audio", Output: "Speakers", Rate: 48000, Record: "take.wav", Channel: 2, Sensitivity: -1,
		Click: true, KeyOffset: 15 * ms, Latency: 23400 * time.Microsecond,
		Pattern: "10110010", BPM: 100, Jitter: 5 * ms, Drift: 0.05,
	}
	if header != wantHeader {
		t.Errorf("header\n got %+v\nwant %+v", header, wantHeader)
	}
	want := []Event{
		{Kind: Onset, Now: 7212 * ms, At: 7201042 * time.Microsecond, Strength: 0.8, Bands: [3]float32{0.9, 0.25, 1e-5}},
		{Kind: Beta, Now: 7260 * ms, At: 7260 * ms, Level: 0.0123},
		{Kind: Rest, Now: 7302 * ms, At: 7502 * ms},
		{Kind: Tap, Now: 7602 * ms, At: 7802 * ms, Confidence: 0.93},
		{Kind: Beat, Now: 7602 * ms, At: 7803 * ms},
		{Kind: Onset, Now: 7812 * ms, At: 7800 * ms, Strength: 1},
		{Kind: Key, Now: 7818 * ms, At: 7779 * ms},
		{Kind: Gap, Now: 9000 * ms, At: 8000 * ms, Length: time.Second},
		{Kind: Control, Now: 9600 * ms, At: 9600 * ms, Setting: SettingBPM, Value: "110"},
		{Kind: Control, Now: 9900 * ms, At: 9900 * ms, Setting: SettingRelearn},
		{Kind: End, Now: 30 * time.Second, At: 30 * time.Second},
	}
	if !slices.Equal(log.Events, want) || log.Warning != "" || log.Length() != 30*time.Second {
		t.Errorf("events\n got %+v\nwant %+v\nwarning %q, length %v", log.Events, want, log.Warning, log.Length())
	}
	if written := encodeLog(t, header, want); !bytes.Equal(written, versionOne(t)) {
		t.Errorf("today's writer differs from version 1:\n%s", written)
	}
}

func TestDrumsCountsAndChoicesAreLogged(t *testing.T) {
	const text = `{"type":"session","version":1,"source":"kit","horizon":0.2,"seed":1,"model":"waves","hear":"all","tempo":"80-160","meter":3,"tap_channel":2}
{"type":"onset","now":2,"at":1,"strength":1,"doubt":0.25}
{"type":"stroke","now":2,"at":1,"drum":"kick","strength":0.8}
{"type":"tap","now":2,"at":3,"confidence":0.93,"drums":["snare","cymbal"]}
{"type":"beat","now":2,"at":3,"count":1}
`
	const s = time.Second
	header := Header{Source: "kit", Horizon: s / 5, Seed: 1, Model: "waves", Hear: "all", Tempo: "80-160", Meter: 3, TapChannel: 2}
	events := []Event{
		{Kind: Onset, Now: 2 * s, At: s, Strength: 1, Doubt: 0.25},
		{Kind: Stroke, Now: 2 * s, At: s, Drum: Kick, Strength: 0.8},
		{Kind: Tap, Now: 2 * s, At: 3 * s, Confidence: 0.93, Drums: Drums(0).With(Snare).With(Cymbal)},
		{Kind: Beat, Now: 2 * s, At: 3 * s, Count: 1},
	}
	if written := encodeLog(t, header, events); string(written) != text {
		t.Errorf("wrote\n%s", written)
	}
	withNewDrum := strings.Replace(text, `"snare",`, `"snare","gong",`, 1) + `{"type":"stroke","now":4,"at":4,"drum":"gong"}`
	if log := mustReadLog(t, []byte(withNewDrum)); log.Header != header || !slices.Equal(log.Events, events) {
		t.Errorf("read %+v", log)
	}
}

func TestOnsetsSurviveExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	events := make([]Event, 3000)
	for i := range events {
		at := time.Duration(random.Int64N(int64(MaxTime))).Truncate(time.Microsecond)
		events[i] = Event{
			Kind: Onset, Now: at, At: at, Strength: random.Float32(),
			Bands: [3]float32{random.Float32(), random.Float32() * 1e-20, 0},
		}
	}
	log := mustReadLog(t, encodeLog(t, Header{Seed: math.MaxUint64}, events))
	if !slices.Equal(log.Events, events) || log.Header.Seed != math.MaxUint64 {
		t.Error("the log read back differs from what was written")
	}
}

func TestWriterAlwaysMakesAReadableLog(t *testing.T) {
	const awkward = "a\"b\\c\n\x1b é"
	log := mustReadLog(t, encodeLog(t, Header{Source: awkward}, []Event{
		{Kind: Key, Now: 1499, At: -time.Millisecond},
		{Kind: Beta, Now: 1500, Level: float32(math.NaN())},
		{Kind: Control, Setting: SettingPattern, Value: awkward},
	}))
	want := []Event{
		{Kind: Key, Now: time.Microsecond},
		{Kind: Beta, Now: 2 * time.Microsecond, At: 2 * time.Microsecond},
		{Kind: Control, Setting: SettingPattern, Value: awkward},
	}
	if !slices.Equal(log.Events, want) || log.Header.Source != awkward {
		t.Errorf("got %+v from %q", log.Events, log.Header.Source)
	}
	if NewWriter(io.Discard, Header{}).Write(Event{}) == nil {
		t.Error("an event of no kind was written")
	}
}

// smallDisk takes a number of writes and then fails.
type smallDisk struct {
	room   int
	writes []string
}

var errDiskFull = errors.New("disk full")

func (d *smallDisk) Write(p []byte) (int, error) {
	d.writes = append(d.writes, string(p))
	if len(d.writes) > d.room {
		return 0, errDiskFull
	}
	return len(p), nil
}

func TestWriterHandsOnWholeLinesAndStopsAtAFailure(t *testing.T) {
	disk := &smallDisk{room: 2}
	w := NewWriter(disk, Header{})
	var err error
	for i := range 10000 {
		err = w.Write(Event{Kind: Tap, Now: time.Duration(i) * time.Millisecond})
	}
	if !errors.Is(err, errDiskFull) || !errors.Is(w.Flush(), errDiskFull) || len(disk.writes) != 3 {
		t.Fatalf("error %v after %d writes, want a full disk after 3", err, len(disk.writes))
	}
	for _, text := range disk.writes {
		if !strings.HasSuffix(text, "}\n") {
			t.Errorf("a write ends in mid-line: %q", text[len(text)-20:])
		}
	}
}

func TestWriteDoesNotAllocate(t *testing.T) {
	events := mustReadLog(t, versionOne(t)).Events
	w := NewWriter(io.Discard, Header{})
	if n := testing.AllocsPerRun(500, func() {
		for _, event := range events {
			_ = w.Write(event)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestReaderTakesWhatShellsAndEditorsMake(t *testing.T) {
	plain := versionOne(t)
	crlf := bytes.ReplaceAll(plain, []byte("\n"), []byte("\r\n"))
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(crlf)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().Bytes(crlf)
	bare, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes(crlf)
	want := mustReadLog(t, plain).Events
	for name, text := range map[string][]byte{
		"CRLF": crlf, "UTF-16LE": little, "UTF-16BE": big, "UTF-16 without a mark": bare,
		"CR":               bytes.ReplaceAll(plain, []byte("\n"), []byte("\r")),
		"byte-order mark":  append([]byte("\uFEFF"), plain...),
		"no final newline": bytes.TrimSpace(plain),
		"blank lines":      append([]byte("\n"), bytes.ReplaceAll(plain, []byte("\n"), []byte(" \n\n"))...),
		"spaced out":       bytes.ReplaceAll(plain, []byte(`":`), []byte(`": `)),
	} {
		log, err := ReadLog(iotest.OneByteReader(bytes.NewReader(text)), name)
		if err != nil || !slices.Equal(log.Events, want) || log.Warning != "" {
			t.Errorf("%s: %v, %+v", name, err, log)
		}
		if !IsLog(text[:101]) {
			t.Errorf("%s is not recognised", name)
		}
	}
	for _, other := range []string{"", "0.5\n1.0\n", "RIFF\x00\x00\x00\x00WAVE", `{"type":"feature"}`} {
		if IsLog([]byte(other)) {
			t.Errorf("%q is taken for a log", other)
		}
	}
}

func TestReaderSkipsWhatItDoesNotKnow(t *testing.T) {
	log := mustReadLog(t, []byte(`{"room":[1],"device":{"id":3},"type":"session","version":1}
{"type":"lyric","now":"soon","at":[-1]}
{"type":"tap","now":1,"at":1.2,"level":"high","length":"long","extra":{"at":9}}
`))
	want := []Event{{Kind: Tap, Now: time.Second, At: 1200 * time.Millisecond}}
	if !slices.Equal(log.Events, want) || log.Header.Horizon != 200*time.Millisecond || log.Length() != want[0].At {
		t.Errorf("got %+v", log)
	}
}

func TestALogCutAnywhereAfterItsHeaderOpens(t *testing.T) {
	whole := versionOne(t)
	events := mustReadLog(t, whole).Events
	for cut := bytes.IndexByte(whole, '\n'); cut < len(whole); cut++ {
		torn := whole[cut] != '\n' && whole[cut-1] != '\n'
		want := events[:bytes.Count(whole[:cut+1], []byte("\n"))-1]
		for _, tail := range []string{"", "\n", strings.Repeat("\x00", 512)} {
			log := mustReadLog(t, append(slices.Clone(whole[:cut]), tail...))
			if !slices.Equal(log.Events, want) || strings.Contains(log.Warning, "torn") != torn {
				t.Fatalf("cut at %d: %d events, want %d; warning %q", cut, len(log.Events), len(want), log.Warning)
			}
		}
	}
}

var badLogs = map[string]string{
	"":                                 "take.jsonl: empty",
	"0.5\n1.0\n":                       "line 1: not a session log",
	plainOnset:                         "line 1: not a session log",
	plainHeader[:30]:                   "line 1: the session header is cut short",
	`{"type":"session","version":2}`:   "the log is version 2",
	`{"type":"session","version":1.5}`: "the log is version 1.5",
	`{"type":"session"}`:               `needs a "version"`,
	plainHeader + plainHeader:          "line 2: a second session",
	plainHeader + "{\"type\":\n" + plainOnset:  "take.jsonl: line 2:",
	plainHeader + "\nhello\n":                  `line 3: "hello" is not a JSON object`,
	plainHeader + `{"type":"tap","now":1}`:     `line 2: "at" is missing`,
	plainHeader + `{"type":"end","now":-1}`:    "cannot be negative",
	plainHeader + `{"type":"end","now":NaN}`:   "line 2:",
	plainHeader + `{"type":"end","now":null}`:  "not a number",
	plainHeader + `{"type":"end","now":1e999}`: "past the limit of 30 days",
}

func TestReaderNamesTheFileTheLineAndTheFault(t *testing.T) {
	check := func(in io.Reader, want string) {
		t.Helper()
		if _, err := ReadLog(in, "take.jsonl"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for text, want := range badLogs {
		check(strings.NewReader(text), want)
	}
	check(strings.NewReader(plainHeader+strings.Repeat("x", maxLineBytes+1)), "line 2: longer than the limit")
	check(io.MultiReader(strings.NewReader(plainHeader+plainOnset[:9]), iotest.ErrReader(io.ErrClosedPipe)), "closed pipe")
}

// Whatever the reader accepts, the writer can store and the reader gives back.
func FuzzReadLog(f *testing.F) {
	f.Add(versionOne(f))
	f.Add([]byte("\xff\xfe{\x00\"\x00"))
	for text := range badLogs {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		log, err := ReadLog(bytes.NewReader(text), "fuzz")
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Fatalf("the error is not one clean line: %q", err)
			}
			return
		}
		if again := mustReadLog(t, encodeLog(t, log.Header, log.Events)); !slices.Equal(again.Events, log.Events) {
			t.Fatalf("%+v came back as %+v", log.Events, again.Events)
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	w := NewWriter(io.Discard, Header{})
	for b.Loop() {
		_ = w.Write(Event{Kind: Tap, Now: 7602 * time.Millisecond, At: 7801234 * time.Microsecond, Confidence: 0.9312})
	}
}
