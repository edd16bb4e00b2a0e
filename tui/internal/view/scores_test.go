package view

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/livetap/livetap/session"
)

func TestModelAndPlayerAreScoredSideBySide(t *testing.T) {
	wantAll(t, lane(t, newStage(t, 80, 24).show(groove(18*time.Second), Mode{}), "model"),
		"model 100% hit  4 ms late  R 1.00", "you 100% hit  12 ms early  R 1.00")

	// Four hits, three taps, two of them on hits: F = 2·2 / (4 + 3).
	var events []session.Event
	for i := range time.Duration(4) {
		events = append(events, hitAt((i+1)*time.Second))
	}
	for _, at := range []time.Duration{1000 * ms, 2000 * ms, 3500 * ms} {
		events = append(events, announced(session.Tap, at))
	}
	wantAll(t, lane(t, newStage(t, 80, 24).show(moment(6*time.Second, events...), Mode{}), "model"), "model 57% hit", "you no taps yet")
}

func TestTheEdgesOfTheScoredStretchCostNothing(t *testing.T) {
	hits, taps := []time.Duration{990 * ms, 2000 * ms, 2990 * ms}, []time.Duration{1010 * ms, 2000 * ms, 3010 * ms}
	if got := measure(hits, taps, session.Span{From: time.Second, To: 3 * time.Second}).F(); got != 1 {
		t.Errorf("hit rate %v, want 1", got)
	}
}

func TestNoRhythmShowsNoHitRate(t *testing.T) {
	snapshot := groove(6 * time.Second)
	snapshot.Status.State, snapshot.Status.NoRhythm = listening, true
	frame := newStage(t, 80, 24).show(snapshot, Mode{})
	wantAll(t, frame, "no rhythm  ", "no rhythm in them", "model no rhythm to score")
	if strings.Contains(frame, "% hit") {
		t.Errorf("a hit rate in\n%s", frame)
	}
}

func TestBlindTapsAreCalledLuckAndFastPlayingIsNot(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var blind, fast []session.Event
	for at := time.Second; at < 12*time.Second; at += 100 * ms {
		blind = append(blind, announced(session.Tap, at), hitAt(at+time.Duration(random.IntN(100))*ms))
		fast = append(fast, announced(session.Tap, at), hitAt(at+time.Duration(random.NormFloat64()*12)*ms))
	}
	wantAll(t, newStage(t, 80, 24).show(moment(11*time.Second, blind...), Mode{}), "model no better than luck")
	wantAll(t, newStage(t, 80, 24).show(moment(11*time.Second, fast...), Mode{}), "model 100% hit")
}

func TestASwitchedModelIsExplainedAndScoredAfresh(t *testing.T) {
	events := []session.Event{{Kind: session.Control, Now: 6200 * ms, Setting: session.SettingModel, Value: "waves"}}
	for at := time.Second; at < 12*time.Second; at += 500 * ms {
		if events = append(events, hitAt(at)); at > 6200*ms {
			events = append(events, announced(session.Tap, at))
		}
	}
	snapshot := moment(10*time.Second, events...)
	snapshot.Status.Variant = 1
	wantAll(t, newStage(t, 80, 24).show(snapshot, Mode{}), "waves alone", "model 100% hit")
}

func TestAPlayerOnTheBeatIsScoredAgainstIt(t *testing.T) {
	for period, want := range map[time.Duration]string{600 * ms: "a beat of 100 a minute", 1200 * ms: "a beat of 50 a minute"} {
		snapshot := rock(18100 * ms)
		for at := 6 * time.Second; at <= 18*time.Second; at += period {
			snapshot.Events = append(snapshot.Events, keyAt(at-30*ms))
		}
		frame := newStage(t, 80, 24).show(snapshot, Mode{})
		wantAll(t, frame, want, "you 100% on beat  30 ms early  R 1.00")
		wantAll(t, lane(t, frame, "you"), "you    beat", "▲-30")
	}
	wantAll(t, lane(t, newStage(t, 80, 24).show(groove(18*time.Second), Mode{}), "you"), "you    hits")
}
