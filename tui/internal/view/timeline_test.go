package view

import (
	"strings"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/livetap/livetap/session"
)

const bars = "▁▂▃▄▅▆▇█"

func TestTapTravelsToTheLineAndMeetsItsHit(t *testing.T) {
	const at = 6030 * ms
	s := newStage(t, 80, 24)
	events := []session.Event{announced(session.Tap, at), hitAt(at)}
	line := columnOf(lane(t, s.show(moment(at-time.Second, events...), Mode{}), "predicted"), "│")

	previous := 80
	for now := at - horizon; now < at; now += FrameLength {
		frame := s.show(moment(now, events...), Mode{})
		x := columnOf(lane(t, frame, "predicted"), "○")
		if x <= line || x >= previous {
			t.Fatalf("%v ahead the tap is in column %d, after %d, with now in %d", at-now, x, previous, line)
		}
		if s.lit(line) {
			t.Errorf("now is lit %v before the hit", at-now)
		}
		if previous == 80 && x-line < 15 {
			t.Errorf("the horizon is only %d columns wide", x-line)
		}
		if ghost := columnOf(lane(t, frame, "heard"), "▓"); ghost != x {
			t.Errorf("the ghost is in column %d and its tap in %d", ghost, x)
		}
		previous = x
	}
	frame := s.show(moment(at+12*ms, events...), Mode{})
	if columnOf(lane(t, frame, "predicted"), "●") != line || columnOf(lane(t, frame, "heard"), "█") != line {
		t.Errorf("tap and hit do not meet on the line:\n%s", frame)
	}
	if !s.lit(line) {
		t.Error("now is not lit when they meet")
	}
	wantAll(t, lane(t, s.show(moment(at+time.Second, events...), Mode{}), "predicted"), " ───● ")
	if s.lit(line) {
		t.Error("now stays lit")
	}
}

// lit says whether a cell of the ruler is drawn in more than bold.
func (s stage) lit(x int) bool {
	_, style, _ := s.screen.Get(x, s.layout.bands[ruler].top)
	return style != tcell.StyleDefault.Bold(true)
}

func TestBriefSuppressionIsMarked(t *testing.T) {
	snapshot := moment(6 * time.Second)
	tick := &snapshot.Trace[len(snapshot.Trace)-200]
	tick.Suppressed, tick.Motor = true, -3
	frame := newStage(t, 80, 24).show(snapshot, Mode{})
	wantAll(t, lane(t, frame, "Motor"), " ═ ")
	wantAll(t, lane(t, frame, "suppressed"), " ═ ")
}

func TestEachOutcomeHasItsOwnShape(t *testing.T) {
	const at = 6 * time.Second
	tap := announced(session.Tap, at)
	for _, c := range []struct {
		name   string
		after  time.Duration
		events []session.Event
		want   string
	}{
		{"hit at the window's edge", time.Second, []session.Event{tap, hitAt(at + 50*ms)}, "●"},
		{"hit beyond the window", time.Second, []session.Event{tap, hitAt(at + 70*ms)}, "×!"},
		{"two hits for one tap", time.Second, []session.Event{tap, hitAt(at - 45*ms), hitAt(at + 65*ms)}, "●!"},
		{"missed", time.Second, []session.Event{hitAt(at)}, "!"},
		{"extra", time.Second, []session.Event{tap}, "×"},
		{"hit may yet come", 54 * ms, []session.Event{tap}, "○"},
		{"rest to come", -100 * ms, []session.Event{announced(session.Rest, at)}, "▫"},
		{"scrolled away", 5 * time.Second, []session.Event{tap, hitAt(at)}, ""},
	} {
		row := lane(t, newStage(t, 80, 24).show(moment(at+c.after, c.events...), Mode{}), "predicted")
		if got := strings.NewReplacer("predicted", "", " ", "", "─", "", "│", "", "\n", "").Replace(row); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLostInputIsMarked(t *testing.T) {
	gap := session.Event{Kind: session.Gap, Now: 4 * time.Second, At: 4200 * ms, Length: 290 * ms}
	wantAll(t, lane(t, newStage(t, 80, 24).show(moment(6*time.Second, gap), Mode{}), "heard"), " ///// ")
}

// A readout speaks of the future and beta of the present, so one tick lands in
// two columns.
func TestReadoutsAndBetaStandAtTheirOwnTimes(t *testing.T) {
	const now, tickTime = 6 * time.Second, 4860 * ms
	snapshot := moment(now, hitAt(tickTime), announced(session.Rest, tickTime+lead))
	for i := range snapshot.Trace {
		tick := &snapshot.Trace[i]
		if at := tick.Ahead - lead; at >= tickTime && at < tickTime+columnLength {
			tick.Suppressed, tick.Beta = true, 1e-7
		}
		// A spectrum is of a third of a second, so it is strongest half that later.
		if at := tick.Ahead - lead - 180*ms; at >= tickTime && at < tickTime+columnLength {
			tick.Spectrum[9] = 1e-7
		}
		if tick.Ahead == tickTime+lead {
			tick.Tatum, tick.Tactus, tick.Motor = 1, 1, 1
		}
	}
	frame := newStage(t, 80, 24).show(snapshot, Mode{})
	then, spokenOf := columnOf(lane(t, frame, "heard"), bars), columnOf(lane(t, frame, "predicted"), "▫")
	if then < 0 || spokenOf <= then {
		t.Fatalf("no marks to measure by:\n%s", frame)
	}
	for label, want := range map[string]int{
		"Tatum": spokenOf, "Tactus": spokenOf, "Motor": spokenOf,
		"beta": then, "suppressed": then, "   21-30 Hz": then,
	} {
		if x := columnOf(lane(t, frame, label), bars+"═"); x != want {
			t.Errorf("%s is in column %d, want %d:\n%s", label, x, want, frame)
		}
	}
}

func TestMotorPeakRunsAheadWithItsTap(t *testing.T) {
	frame := newStage(t, 80, 24).show(groove(11880*ms), Mode{})
	x := columnOf(lane(t, frame, "predicted"), "○")
	if motor := []rune(lane(t, frame, "Motor")); x < 0 || motor[x] != '█' || motor[x-7] == '█' {
		t.Errorf("no Motor peak under the tap to come:\n%s", frame)
	}
}

func TestBetaIsScaledToItsOwnRange(t *testing.T) {
	small, large := groove(12*time.Second), groove(12*time.Second)
	for i := range large.Trace {
		large.Trace[i].Beta *= 1 << 20
	}
	a, b := newStage(t, 80, 24).show(small, Mode{}), newStage(t, 80, 24).show(large, Mode{})
	if a != b || columnOf(lane(t, a, "beta"), "█") < 0 {
		t.Errorf("the size of beta matters:\n%s\n%s", a, b)
	}
}

func TestPlayerIsToldAtOnce(t *testing.T) {
	const at = 6 * time.Second
	s := newStage(t, 80, 24)
	tell := func(now time.Duration, events ...session.Event) string {
		return lane(t, s.show(moment(now, events...), Mode{}), "you")
	}
	early := []session.Event{announced(session.Tap, at), keyAt(at - 30*ms), hitAt(at + 5*ms)}
	wantAll(t, tell(at-30*ms, early...), "▲", "30 ms early") // against the prediction
	wantAll(t, tell(at+time.Second, early...), "▲-35", "35 ms early")
	wantAll(t, tell(at+42*ms, hitAt(at), keyAt(at+42*ms)), "42 ms late")
	wantAll(t, tell(at+12*ms, hitAt(at), keyAt(at)), "on time")
	wantAll(t, tell(at+400*ms, hitAt(at), keyAt(at+400*ms)), "no hit near")
}

func TestDoubtfulHitsLookFainter(t *testing.T) {
	doubtful := hitAt(5 * time.Second)
	doubtful.Doubt = 0.4
	row := lane(t, newStage(t, 80, 24).show(moment(6*time.Second, doubtful, hitAt(5300*ms)), Mode{}), "heard")
	wantAll(t, row, " ░    █ ")
}

func TestBeatsAreCounted(t *testing.T) {
	s := newStage(t, 80, 24)
	for now, want := range map[time.Duration]string{12060 * ms: "1", 12540 * ms: "1", 12660 * ms: "2", 13860 * ms: "4"} {
		wantAll(t, s.show(rock(now), Mode{}), " bar 1 2 3 4 ")
		lit := ""
		for x := range labelWidth {
			if text, style, _ := s.screen.Get(x, s.layout.bands[ruler].top); style == tcell.StyleDefault.Reverse(true) {
				lit += text
			}
		}
		if lit != want {
			t.Errorf("at %v count %q is lit, want %s", now, lit, want)
		}
	}
	if row := lane(t, s.show(rock(11880*ms), Mode{}), "Tactus"); only(row, "1234") != "412341" {
		t.Errorf("the counts are not in order: %s", row)
	}
	if frame := s.show(groove(11880*ms), Mode{}); strings.Contains(frame, " bar 1") {
		t.Errorf("an unknown bar is counted:\n%s", frame)
	}
}
