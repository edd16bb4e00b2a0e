package view

import (
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// drumLane gives a drum's row of what was heard, and the predictions below it.
func drumLane(t *testing.T, frame string, d session.Drum) (heard, predicted string) {
	t.Helper()
	heard = lane(t, frame, d.String())
	_, below, _ := strings.Cut(frame, heard)
	return heard, lane(t, below, "   predicted")
}

func TestKitIsCompleteAtEverySize(t *testing.T) {
	for _, size := range [][2]int{{80, 24}, {81, 25}, {100, 30}, {120, 40}, {200, 55}} {
		frame := newStage(t, size[0], size[1]).show(rock(11880*ms), Mode{})
		wantAll(t, frame, "cymbal heard", "snare  heard", "kick   heard", "you", "Tatum", "Tactus", "Motor", "beta", "suppressed",
			"-30 Hz", " 0-", "pattern cymbal", "model 100%", "dropouts 0", "○ predicted", "× extra", "space tap", "q quit")
	}
	frame := newStageWith(t, 80, 24, "US-ASCII", 0).show(rock(11880*ms), Mode{})
	if strings.ContainsFunc(frame, func(r rune) bool { return r > unicode.MaxASCII }) {
		t.Errorf("not ASCII:\n%s", frame)
	}
}

func TestEachDrumIsJudgedOnItsOwn(t *testing.T) {
	const at = 6 * time.Second
	tap := announced(session.Tap, at)
	tap.Drums = tap.Drums.With(session.Kick).With(session.Cymbal)
	events := []session.Event{tap, hitAt(at), strokeAt(at, session.Snare), strokeAt(at, session.Cymbal), hitAt(at + 500*ms)}
	for after, want := range map[time.Duration][3]string{
		-100 * ms:   {"▓▓○", "", "▓▓○"},
		102 * ms:    {"▓▓○", "▇!", "▇●"}, // the kick may yet be reported
		time.Second: {"×", "▇?!", "▇●"},
	} {
		snapshot := moment(at+after, events...)
		snapshot.Status = rock(0).Status
		frame := newStage(t, 80, 24).show(snapshot, Mode{})
		for d := range want {
			heard, predicted := drumLane(t, frame, session.Drum(d))
			if got := only(heard+predicted, "▓▇?○●×!"); got != want[d] {
				t.Errorf("after %v the %v has %q, want %q:\n%s", after, session.Drum(d), got, want[d], frame)
			}
		}
	}
}

func TestDrumGridShowsThePattern(t *testing.T) {
	snapshot := rock(9660 * ms)
	var got []string
	for line := range strings.Lines(newStage(t, 80, 24).show(snapshot, Mode{})) {
		if strings.HasPrefix(line, " pattern") || len(got) > 0 && len(got) < 3 {
			got = append(got, strings.ReplaceAll(only(line, "▇·│"), "▇▇▇", "x"))
		}
	}
	if want := []string{"│xxxxxxxx", "│··x···x·", "│x···xx··"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}

	snapshot.Status.StepCount, snapshot.Status.Playhead = 32, 31
	for _, mode := range []Mode{{}, {Waves: true}} {
		wantAll(t, lane(t, newStage(t, 80, 24).show(snapshot, mode), "pattern"), "│·")
	}
}

func TestOneSoundKeepsItsLaneAndSilenceChangesNothing(t *testing.T) {
	s, oneSound, silence := newStage(t, 80, 24), groove(6*time.Second), moment(time.Second)
	oneSound.Status.Drums = oneSound.Status.Drums.With(session.Snare)
	for i, c := range []struct {
		snapshot *realtime.Snapshot
		kit      bool
	}{{silence, false}, {oneSound, false}, {rock(6 * time.Second), true}, {silence, true}, {oneSound, false}} {
		if frame := s.show(c.snapshot, Mode{}); strings.Contains(frame, "kick") != c.kit {
			t.Errorf("frame %d:\n%s", i, frame)
		}
	}
}
