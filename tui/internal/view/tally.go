package view

import (
	"cmp"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

const (
	hitWindow = 50 * time.Millisecond
	// How long after a sound its hit, and its drums, have been reported.
	hitDelay, strokeDelay = 30 * time.Millisecond, 80 * time.Millisecond
	// leastDoubt is the chance of being no stroke from which a hit looks faint.
	leastDoubt = 0.25
)

// hit is a sound that was heard, or one drum of it.
type hit struct {
	At       time.Duration
	Strength float32
	doubtful bool
	foreseen bool
}

type verdict uint8

const (
	awaited verdict = iota
	met
	unmet
)

// tap is a predicted hit, announced at Now.
type tap struct {
	Now, At time.Duration
	verdict verdict
}

// track is what was heard and predicted of one drum, or of all.
type track struct {
	hits               []hit
	taps               []tap
	hitTimes, tapTimes []time.Duration
}

func (t *track) empty() { *t = track{t.hits[:0], t.taps[:0], t.hitTimes[:0], t.tapTimes[:0]} }

// judge pairs taps with hits, of which all up to heardUntil are known.
func (t *track) judge(heardUntil time.Duration) {
	slices.SortFunc(t.hits, func(a, b hit) int { return cmp.Compare(a.At, b.At) })
	slices.SortFunc(t.taps, func(a, b tap) int { return cmp.Compare(a.At, b.At) })
	for _, hit := range t.hits {
		t.hitTimes = append(t.hitTimes, hit.At)
	}
	for i, tap := range t.taps {
		t.tapTimes = append(t.tapTimes, tap.At)
		if tap.At+hitWindow <= heardUntil {
			t.taps[i].verdict = unmet
		}
	}
	for hit, tap := range session.Matches(t.hitTimes, t.tapTimes, hitWindow) {
		t.hits[hit].foreseen, t.taps[tap].verdict = true, met
	}
}

// tally sorts a snapshot's events and judges them.
type tally struct {
	now            time.Duration
	all            track
	drums          [drum.Kinds]track
	unsorted       []time.Duration // hits in which no drum was recognised
	presses, beats []time.Duration
	switchedAt     time.Duration // when the model was last switched, or zero

	scores
}

func (t *tally) update(s *realtime.Snapshot) {
	t.now, t.switchedAt = s.Now, 0
	t.unsorted, t.presses, t.beats = t.unsorted[:0], t.presses[:0], t.beats[:0]
	t.all.empty()
	for d := range t.drums {
		t.drums[d].empty()
	}
	for i := range s.Events {
		t.add(&s.Events[i])
	}
	slices.Sort(t.presses)
	slices.Sort(t.beats)
	t.all.judge(s.Now - hitDelay)
	for d := range t.drums {
		t.drums[d].judge(s.Now - strokeDelay)
	}
	t.rescore()
}

func (t *tally) add(e *session.Event) {
	switch e.Kind {
	case session.Onset:
		t.all.hits = append(t.all.hits, hit{At: e.At, Strength: e.Strength, doubtful: e.Doubt >= leastDoubt})
		if e.At+strokeDelay < t.now {
			t.unsorted = append(t.unsorted, e.At)
		}
	case session.Stroke:
		if n := len(t.all.hits); n > 0 && e.Drum < drum.Kinds {
			whole := t.all.hits[n-1]
			t.drums[e.Drum].hits = append(t.drums[e.Drum].hits, hit{At: e.At, Strength: e.Strength, doubtful: whole.doubtful})
			t.unsorted = slices.DeleteFunc(t.unsorted, func(at time.Duration) bool { return at == whole.At })
		}
	case session.Tap:
		t.all.taps = append(t.all.taps, tap{Now: e.Now, At: e.At})
		for d := range e.Drums.All() {
			t.drums[d].taps = append(t.drums[d].taps, tap{Now: e.Now, At: e.At})
		}
	case session.Key:
		t.presses = append(t.presses, e.At)
	case session.Beat:
		t.beats = append(t.beats, e.At)
	case session.Control:
		if e.Setting == session.SettingModel {
			t.switchedAt = e.Now
		}
	}
}
