package view

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/gdamore/tcell/v2"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

func TestCompleteAtEverySize(t *testing.T) {
	snapshot := groove(11880 * ms)
	snapshot.Sensitivity, snapshot.Frozen = -5, true
	for _, size := range [][2]int{{80, 24}, {81, 25}, {100, 30}, {120, 40}, {142, 24}, {200, 55}, {400, 120}} {
		frame := newStage(t, size[0], size[1]).show(snapshot, Mode{})
		wantAll(t, frame, "kit", "locked", "100 BPM", "frozen", " now ", "200 ms ahead", " s ago",
			"heard", "predicted", "you", "Tatum", "Tactus", "Motor", "beta", "suppressed", "-30 Hz", " 0-",
			"pattern", "97", "model 100%", "you 100%", "-12 dB", "dropouts 0", "log logs/today.jsonl",
			"○ predicted", "● hit", "! missed", "× extra", "▫ silence",
			"space tap", "n next", "↑↓ tempo", "c click off", "+ - sensitivity -5", "r relearn",
			"< > half/double", "1 the one", "m model", "full model",
			"f unfreeze", "p pause", "w waves", "? help", "q quit")
	}
}

func TestEveryKeyFitsAtEveryWidth(t *testing.T) {
	snapshot := moment(0)
	snapshot.Sensitivity, snapshot.Frozen = -5, true
	for _, demo := range []bool{true, false} {
		for width := minWidth; width < 160; width++ {
			s := newStage(t, width, minHeight)
			s.demo = demo
			frame := s.show(snapshot, Mode{Paused: true, Waves: true})
			if !strings.Contains(frame, "q quit") || !strings.Contains(frame, "half/double") || strings.Contains(frame, "n next") != demo {
				t.Fatalf("demo %v, %d columns:\n%s", demo, width, frame)
			}
		}
	}
}

func TestTallScreenShowsEveryBin(t *testing.T) {
	frame := newStage(t, 120, 50).show(groove(6*time.Second), Mode{})
	for hertz := 0; hertz < 30; hertz += 3 {
		wantAll(t, frame, fmt.Sprintf(" %d-%d Hz", hertz, hertz+3))
	}
}

func TestResizingLeavesNothingBehind(t *testing.T) {
	snapshot, s := groove(6*time.Second), newStage(t, 120, 40)
	s.show(groove(5*time.Second), Mode{})
	s.screen.SetSize(79, 24)
	wantAll(t, s.show(snapshot, Mode{}), "too small", "80x24", "79x24")
	s.screen.SetSize(90, 28)
	if got, want := s.show(snapshot, Mode{}), newStage(t, 90, 28).show(snapshot, Mode{}); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestPatternPointsAtTheSoundingStep(t *testing.T) {
	snapshot := moment(time.Second)
	snapshot.Status = realtime.Status{Steps: [32]float32{0.9, 0.25, 0.5}, StepCount: 3, Playhead: 1}
	frame := newStage(t, 80, 24).show(snapshot, Mode{})
	wantAll(t, lane(t, frame, "pattern"), "▇▇▇▇  ▂▂▂▂  ▄▄▄▄")
	wantAll(t, lane(t, frame, "chance"), " 90   ▲25    50")

	snapshot.Status.StepCount, snapshot.Status.Playhead = 32, 31
	for _, mode := range []Mode{{}, {Waves: true}} {
		wantAll(t, newStage(t, 80, 24).show(snapshot, mode), "▲")
	}
}

func TestWarningsAreSpelledOut(t *testing.T) {
	for want, change := range map[string]func(*realtime.Snapshot){
		"CLIPPING":           func(s *realtime.Snapshot) { s.Clipping = true },
		"too quiet":          func(s *realtime.Snapshot) { s.TooQuiet = true },
		"dropouts 3":         func(s *realtime.Snapshot) { s.Dropouts = 3 },
		"input hit times":    func(s *realtime.Snapshot) { s.HasSound = false },
		"input MIDI":         func(s *realtime.Snapshot) { s.HasSound, s.HasKit = false, true },
		"hears all":          func(s *realtime.Snapshot) { s.HearsAll = true },
		"waves model":        func(s *realtime.Snapshot) { s.Status.Variant = 1 },
		"log off":            func(s *realtime.Snapshot) { s.LogPath = "" },
		"listening  --- BPM": func(s *realtime.Snapshot) { s.Status = realtime.Status{} },
		"learning":           func(s *realtime.Snapshot) { s.Status.State = 1 },
		"click on":           func(s *realtime.Snapshot) { s.Click = true },
		"no speaker":         func(s *realtime.Snapshot) { s.Notice = "no speaker" },
		"make room":          func(s *realtime.Snapshot) { s.Fault = strings.Repeat("the disk is full ", 20) + "make room" },
	} {
		snapshot := groove(6 * time.Second)
		change(snapshot)
		wantAll(t, newStage(t, 80, 24).show(snapshot, Mode{}), want)
	}
}

func TestNoticeGivesWayButStaysUnderHelp(t *testing.T) {
	s := newStage(t, 80, 24)
	first, later := groove(time.Second), groove(time.Second+noticeShown)
	first.Notice, later.Notice = "no speaker", "no speaker"
	wantAll(t, s.show(first, Mode{}), "no speaker", "200 ms before it sounds")
	if frame := s.show(later, Mode{}); strings.Contains(frame, "no speaker") {
		t.Errorf("the hint stays:\n%s", frame)
	}
	wantAll(t, s.show(later, Mode{Help: true}), "no speaker", "tap along", "next pattern", "Higher Cognition", "quit")
}

func TestLevelFigureHoldsItsPeak(t *testing.T) {
	s := newStage(t, 80, 24)
	for _, c := range []struct {
		now  time.Duration
		peak float32
		want string
	}{{0, 0.1, "-20 dB"}, {30 * ms, 0.5, "-6 dB"}, {time.Second, 0.01, "-6 dB"}, {3 * time.Second, 0.01, "-40 dB"}} {
		snapshot := moment(c.now)
		snapshot.Peak = c.peak
		wantAll(t, s.show(snapshot, Mode{}), c.want)
	}
}

func TestMeterShowsTheGate(t *testing.T) {
	for gate, want := range map[float32]string{
		0:      "■■■■■■■■·· -12 dB    dropouts",
		0.0001: "│■■■■■■■·· -12 dB    gate -80 dB",
		0.016:  "■■■│■■■■·· -12 dB    gate -36 dB",
		0.5:    "■■■■■■■■│· -12 dB    gate -6 dB",
	} {
		snapshot := moment(time.Second)
		snapshot.Gate = gate
		wantAll(t, lane(t, newStage(t, 80, 24).show(snapshot, Mode{}), "input"), want)
	}
}

func TestAnotherTempoThanTheDemosIsExplained(t *testing.T) {
	for played, want := range map[float64]string{
		0: "Each ○", 100: "Each ○", 105: "Each ○",
		200: "counts 1 where the demo counts 2. > doubles it",
		50:  "counts 2 where the demo counts 1. < halves it",
		150: "counts 2 where the demo counts 3.  ",
		124: "counts 4 where the demo counts 5.  ",
	} {
		snapshot := groove(6 * time.Second) // reads 100 BPM
		snapshot.Events = slices.DeleteFunc(snapshot.Events, func(e session.Event) bool { return e.Kind == session.Key })
		snapshot.DemoBPM = played
		wantAll(t, newStage(t, 80, 24).show(snapshot, Mode{}), want)
	}
}

func TestNamesAreShownNotObeyed(t *testing.T) {
	snapshot := moment(time.Second)
	snapshot.Source, snapshot.LogPath = "mic\x1b[2J\a\u009b\u202e\xff", "a\nb"
	snapshot.Fault = "lost \x1b]0;title\a"
	wantAll(t, newStage(t, 80, 24).show(snapshot, Mode{}), `mic\x1b[2J\a\u009b\u202e\xff`, `a\nb`, `lost \x1b]0;title\a`)
}

func TestLongNamesKeepBothEnds(t *testing.T) {
	snapshot := groove(time.Second)
	snapshot.Source = "start" + strings.Repeat("太鼓", 90) + "end.wav"
	snapshot.LogPath = "/var/" + strings.Repeat("deep/", 30) + "today.jsonl"
	wantAll(t, newStage(t, 80, 24).show(snapshot, Mode{}), "start太", "end.wav", "locked", "/var/", "today.jsonl")
}

func TestPauseHoldsTheTimelineButNotTheWarnings(t *testing.T) {
	s, snapshot := newStage(t, 80, 24), groove(6*time.Second)
	held := s.show(snapshot, Mode{Paused: true})
	clear(snapshot.Events) // the slices are reused
	clear(snapshot.Trace)
	*snapshot = *groove(7 * time.Second)
	if got := s.show(snapshot, Mode{Paused: true}); got != held {
		t.Errorf("the paused view moved from\n%sto\n%s", held, got)
	}
	snapshot.Fault = "the device is gone"
	wantAll(t, s.show(snapshot, Mode{Paused: true}), "paused", "the device is gone")
	if lane(t, s.show(snapshot, Mode{}), "heard") == lane(t, held, "heard") {
		t.Error("the view did not resume")
	}
}

func TestWavesShowEveryUnitOnTheSmallestScreen(t *testing.T) {
	snapshot := moment(time.Second)
	snapshot.Field[0][0], snapshot.Field[39][39] = 0.5, -0.5
	s := newStage(t, 80, 24)
	frame := s.show(snapshot, Mode{Waves: true})
	if n := strings.Count(frame, "▀"); n != 40*20 {
		t.Fatalf("%d half blocks in\n%s", n, frame)
	}
	style := func(x, y int) tcell.Style { _, style, _ := s.screen.Get(x, y); return style }
	if crest, still, trough := style(39, 2), style(50, 10), style(78, 21); crest == still || trough == still || crest == trough {
		t.Error("crest, still water and trough look alike")
	}
	// Without colours the shapes tell them apart.
	wantAll(t, newStageWith(t, 80, 24, "UTF-8", 0).show(snapshot, Mode{Waves: true}), "█", "≡\x20\n")
}

func TestPlainTerminalsLoseNoMeaning(t *testing.T) {
	snapshot := groove(11880 * ms)
	snapshot.Source = "Größe"
	want := newStage(t, 80, 24).show(snapshot, Mode{})
	for _, colours := range []int{0, 8, 16} {
		s := newStageWith(t, 80, 24, "UTF-8", colours)
		if got := s.show(snapshot, Mode{}); got != want {
			t.Errorf("with %d colours:\n%swant\n%s", colours, got, want)
		}
	}
	s := newStageWith(t, 80, 24, "US-ASCII", 0)
	for _, mode := range []Mode{{}, {Waves: true}, {Help: true}} {
		frame := s.show(snapshot, mode)
		if strings.ContainsFunc(frame, func(r rune) bool { return r > unicode.MaxASCII }) {
			t.Errorf("not ASCII:\n%s", frame)
		}
	}
	wantAll(t, s.show(snapshot, Mode{}), `Gr\u00f6\u00dfe`, "---*", "---o", "~", "[ ] tempo")
}

func TestOddSnapshotsAndSizesDoNotPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	odd := func() float32 {
		return [...]float32{0, -3, 0.5, 1e30, float32(math.NaN()), float32(math.Inf(1))}[random.IntN(6)]
	}
	s := newStage(t, 80, 24)
	for range 150 {
		snapshot := moment(time.Duration(random.Int64N(int64(3 * time.Second))))
		snapshot.Horizon, snapshot.Peak, snapshot.Field[3][4] = time.Duration(random.IntN(501))*ms, odd(), odd()
		snapshot.Trace = snapshot.Trace[random.IntN(len(snapshot.Trace)+1):]
		for i := range snapshot.Trace {
			tick := &snapshot.Trace[i]
			tick.Motor, tick.Beta, tick.Spectrum[2] = odd(), odd(), odd()
		}
		for range 40 {
			at := time.Duration(random.IntN(6000)-1000) * ms
			snapshot.Events = append(snapshot.Events, session.Event{
				Kind: session.Kind(random.IntN(12)), At: at, Strength: odd(), Doubt: odd(), Length: time.Hour,
				Drum: session.Drum(random.IntN(5)), Drums: session.Drums(random.IntN(256)), Count: random.IntN(20) - 2,
			})
		}
		snapshot.Status = realtime.Status{Steps: [32]float32{odd()}, StepCount: random.IntN(40), Playhead: random.IntN(40) - 2}
		snapshot.Status.Drums, snapshot.Status.Meter, snapshot.Status.DrumSteps[1][0] = session.Drums(random.IntN(8)), random.IntN(12)-2, odd()
		snapshot.Gate, snapshot.DemoBPM, snapshot.Status.BPM = odd(), float64(odd()), float64(random.IntN(200))
		s.screen.SetSize(random.IntN(220), random.IntN(70))
		frame := s.show(snapshot, Mode{Paused: random.IntN(4) == 0, Waves: random.IntN(2) == 0, Help: random.IntN(9) == 0})
		if strings.Contains(frame, "NaN") {
			t.Fatalf("NaN in\n%s", frame)
		}
	}
}
