// Package report scores a whole session and presents the result as a table,
// JSON, CSV or a short summary.
package report

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/session"
)

// The distances at which a tap still counts for a hit. Each is inclusive.
const (
	WideWindow   = 50 * time.Millisecond
	NarrowWindow = 25 * time.Millisecond
	// PairWindow is wide enough not to cut off a player's natural anticipation.
	PairWindow = 150 * time.Millisecond
)

const (
	// leadAllowance is how much less than the horizon a lead may be.
	leadAllowance = 5 * time.Millisecond
	// A performer has locked on at the first lockSpan with an F of lockF.
	lockSpan = 4 * time.Second
	lockF    = 0.8
	forever  = time.Duration(math.MaxInt64 / 2)
)

// Options say what to score against, and which part.
type Options struct {
	From time.Duration
	To   time.Duration // zero for the last hit
	// Reference names Hits, which then stand in for the log's own onsets.
	Reference string
	Hits      []time.Duration // in order
}

// Report is the score of one session.
type Report struct {
	Name      string
	Header    session.Header
	Length    time.Duration
	Reference string // empty for the log's own onsets

	From, To time.Duration   // the part that was scored
	Hits     []time.Duration // in that part
	Unheard  int             // reference hits after the session's end, left out
	Gaps     int             // in that part
	Lost     time.Duration   // in those gaps

	Model  Score
	Player *Score // nil if no key was pressed
}

// Score is how one performer, the model or the player, did.
type Score struct {
	Taps  []time.Duration // those that could match a hit
	Late  []time.Duration // taps announced too late: they count and match nothing
	After int             // taps after the last hit, outside the scored part

	Wide, Narrow session.Matching
	Synchrony    session.Synchrony
	Pairs        []session.Pair

	Locked bool
	Lock   time.Duration // on the session's clock

	Leads []time.Duration // of the model's taps, shortest first
	Rests []Rest
}

// Rest is a predicted silence.
type Rest struct {
	At     time.Duration
	Silent bool // it was announced in time, and no hit came within WideWindow
}

// New scores log. Its time grows with the number of events, whatever their span.
func New(name string, log *session.Log, options Options) *Report {
	r := &Report{
		Name: name, Header: log.Header, Length: log.Length(),
		Reference: options.Reference, From: options.From,
	}
	hits := log.Times(session.Onset)
	if options.Reference != "" {
		hits = between(options.Hits, 0, r.Length)
		r.Unheard = len(between(options.Hits, r.Length+1, cmp.Or(options.To, forever)))
	}
	r.Hits = between(hits, r.From, cmp.Or(options.To, forever))
	r.To = min(cmp.Or(options.To, forever), r.Length)
	if len(r.Hits) > 0 {
		if last := r.Hits[len(r.Hits)-1]; options.To == 0 || last > r.To {
			r.To = last
		}
	}

	taps := announced(log, session.Tap)
	r.Model = r.score(taps, options.To == 0)
	r.Model.Leads = r.leads(log)
	r.Model.Rests = r.judgeRests(announced(log, session.Rest), hits)
	if keys := log.Times(session.Key); len(keys) > 0 {
		player := r.score(performance{inTime: keys}, options.To == 0)
		r.Player = &player
	}
	for _, event := range log.Events {
		if event.Kind == session.Gap && event.At <= r.To && event.At+event.Length >= r.From {
			r.Gaps++
			r.Lost += event.Length
		}
	}
	return r
}

// performance is the times of one kind of event, each list in order.
type performance struct{ inTime, late []time.Duration }

func announced(log *session.Log, kind session.Kind) performance {
	var p performance
	for _, event := range log.Events {
		switch {
		case event.Kind != kind:
		case event.At-event.Now >= log.Header.Horizon-leadAllowance:
			p.inTime = append(p.inTime, event.At)
		default:
			p.late = append(p.late, event.At)
		}
	}
	slices.Sort(p.inTime)
	slices.Sort(p.late)
	return p
}

// between is the part of times from start to end, both included.
func between(times []time.Duration, start, end time.Duration) []time.Duration {
	first, _ := slices.BinarySearch(times, start)
	count, _ := slices.BinarySearch(times[first:], end+1)
	return times[first : first+count]
}

// widen stretches a span to take in the taps that could match its outer hits.
func widen(hits []time.Duration, from, to, window time.Duration) (start, end time.Duration) {
	if len(hits) == 0 {
		return from, to
	}
	return min(from, hits[0]-window), max(to, hits[len(hits)-1]+window)
}

// match sets p against the hits of the span from to to.
func (p performance) match(hits []time.Duration, from, to, window time.Duration) session.Matching {
	start, end := widen(hits, from, to, window)
	matching := session.Match(hits, between(p.inTime, start, end), window)
	matching.Taps += len(between(p.late, start, end))
	return matching
}

func (r *Report) score(p performance, endsAtLastHit bool) Score {
	start, end := widen(r.Hits, r.From, r.To, WideWindow)
	s := Score{
		Taps:   between(p.inTime, start, end),
		Late:   between(p.late, start, end),
		Wide:   p.match(r.Hits, r.From, r.To, WideWindow),
		Narrow: p.match(r.Hits, r.From, r.To, NarrowWindow),
		// A hit's closest tap, and the tap before that, may lie outside the span.
		Synchrony: session.MeasureSynchrony(r.Hits, p.inTime),
		Pairs:     session.Pairs(r.Hits, p.inTime, PairWindow),
	}
	if endsAtLastHit {
		s.After = len(between(p.inTime, end+1, r.Length)) + len(between(p.late, end+1, r.Length))
	}
	s.Lock, s.Locked = p.lock(r.Hits, r.To)
	return s
}

// lock finds the first hit that starts a well-tapped lockSpan before end.
func (p performance) lock(hits []time.Duration, end time.Duration) (time.Duration, bool) {
	for i, start := range hits {
		if start+lockSpan > end {
			break
		}
		if i > 0 && start == hits[i-1] {
			continue
		}
		if p.match(between(hits, start, start+lockSpan), start, start+lockSpan, WideWindow).F() >= lockF {
			return start, true
		}
	}
	return 0, false
}

func (r *Report) leads(log *session.Log) []time.Duration {
	start, end := widen(r.Hits, r.From, r.To, WideWindow)
	var leads []time.Duration
	for _, event := range log.Events {
		if event.Kind == session.Tap && start <= event.At && event.At <= end {
			leads = append(leads, event.At-event.Now)
		}
	}
	slices.Sort(leads)
	return leads
}

// judgeRests takes all hits, since one just outside the span still spoils a rest.
func (r *Report) judgeRests(p performance, hits []time.Duration) []Rest {
	var rests []Rest
	for _, at := range between(p.inTime, r.From, r.To) {
		rests = append(rests, Rest{At: at, Silent: len(between(hits, at-WideWindow, at+WideWindow)) == 0})
	}
	for _, at := range between(p.late, r.From, r.To) {
		rests = append(rests, Rest{At: at})
	}
	return rests
}
