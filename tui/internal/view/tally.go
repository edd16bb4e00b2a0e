package view

import (
	"cmp"
	"slices"
	"time"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

const (
	hitWindow = 50 * time.Millisecond
	// verdictDelay is when a tap's hit would have been reported, had it come.
	verdictDelay = hitWindow + 30*time.Millisecond
	// timingWindow is how far apart a hit and a tap may be to count for asynchrony.
	timingWindow = 150 * time.Millisecond
	scoredLength = 10 * time.Second
	// scoreInterval keeps the figures still for long enough to be read.
	scoreInterval = 300 * time.Millisecond
)

// stroke is a hit, a predicted tap or a key press.
type stroke struct {
	Now, At  time.Duration
	Strength float32
	paired   bool // a hit and a predicted tap that met
}

type verdict uint8

const (
	awaited verdict = iota
	met
	unmet
)

// score is how well the model or the player has lately kept up with the hits.
type score struct {
	known, timed bool
	hitRate      float64 // F, so that tapping all the time does not pay
	asynchrony   time.Duration
	r            float64
}

// tally sorts a snapshot's events and judges them.
type tally struct {
	now                            time.Duration
	hits, taps, presses            []stroke
	hitTimes, tapTimes, pressTimes []time.Duration

	scoredAt      time.Duration
	model, player score
}

func (t *tally) update(s *realtime.Snapshot) {
	t.now = s.Now
	t.hits, t.hitTimes = collect(t.hits[:0], t.hitTimes[:0], s.Events, session.Onset)
	t.taps, t.tapTimes = collect(t.taps[:0], t.tapTimes[:0], s.Events, session.Tap)
	t.presses, t.pressTimes = collect(t.presses[:0], t.pressTimes[:0], s.Events, session.Key)
	for hit, tap := range session.Matches(t.hitTimes, t.tapTimes, hitWindow) {
		t.hits[hit].paired, t.taps[tap].paired = true, true
	}

	if at := s.Now.Truncate(scoreInterval); at != t.scoredAt {
		t.scoredAt = at
		from, to := s.Now-scoredLength, s.Now-verdictDelay
		t.model = measure(t.hitTimes, t.tapTimes, from, to)
		t.player = score{}
		// The player answers only for the hits since joining in and until leaving off.
		if recent := between(t.pressTimes, from, to); len(recent) > 0 {
			t.player = measure(t.hitTimes, t.pressTimes, recent[0]-hitWindow, min(recent[len(recent)-1]+hitWindow, to))
		}
	}
}

func collect(strokes []stroke, times []time.Duration, events []session.Event, kind session.Kind) ([]stroke, []time.Duration) {
	for i := range events {
		if e := &events[i]; e.Kind == kind {
			strokes = append(strokes, stroke{Now: e.Now, At: e.At, Strength: e.Strength})
		}
	}
	slices.SortFunc(strokes, func(a, b stroke) int { return cmp.Compare(a.At, b.At) })
	for _, stroke := range strokes {
		times = append(times, stroke.At)
	}
	return strokes, times
}

func (t *tally) verdict(tap stroke) verdict {
	switch {
	case tap.paired:
		return met
	case t.now < tap.At+verdictDelay:
		return awaited
	default:
		return unmet
	}
}

// offset is how long after its hit a key was pressed. A press that comes early
// is set against the predicted hit until the real one is heard.
func (t *tally) offset(press time.Duration) (off time.Duration, ok bool) {
	off = farthestAim + 1
	consider := func(at time.Duration) {
		if (press - at).Abs() < off.Abs() {
			off, ok = press-at, true
		}
	}
	for _, at := range between(t.hitTimes, press-farthestAim, press+farthestAim) {
		consider(at)
	}
	for _, tap := range t.taps {
		if t.verdict(tap) == awaited {
			consider(tap.At)
		}
	}
	return off, ok
}

// between gives the times from one moment to another, both included.
func between(times []time.Duration, from, to time.Duration) []time.Duration {
	start, _ := slices.BinarySearch(times, from)
	end, _ := slices.BinarySearch(times, to+1)
	return times[start:max(start, end)]
}

// measure scores a stretch of time. A pair that an edge would part counts as a
// whole or not at all, by where its hit lies.
func measure(hits, taps []time.Duration, from, to time.Duration) score {
	inside := func(at time.Duration) bool { return at >= from && at <= to }
	scored := between(hits, from, to)
	counts := session.Matching{Hits: len(scored), Taps: len(between(taps, from, to))}
	for hit, tap := range session.Matches(hits, taps, hitWindow) {
		if inside(taps[tap]) {
			counts.Taps--
		}
		if inside(hits[hit]) {
			counts.Taps++
			counts.Matched++
		}
	}
	pairs := session.Pairs(scored, taps, timingWindow)
	asynchrony, _ := session.Asynchrony(pairs)
	return score{
		known:      counts.Hits+counts.Taps > 0,
		timed:      len(pairs) > 2, // R of fewer is 1 whatever they are
		hitRate:    counts.F(),
		asynchrony: asynchrony,
		r:          session.MeasureSynchrony(scored, taps).R,
	}
}
