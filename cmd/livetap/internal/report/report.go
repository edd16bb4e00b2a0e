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

	session.Span                 // the part that was scored
	Hits         []time.Duration // in that part
	Unheard      int             // reference hits after the session's end, left out
	Gaps         int             // in that part
	Lost         time.Duration   // in those gaps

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
	asked := session.Span{From: options.From, To: cmp.Or(options.To, forever)}
	r := &Report{
		Name: name, Header: log.Header, Length: log.Length(),
		Reference: options.Reference, Span: session.Span{From: asked.From, To: min(asked.To, log.Length())},
	}
	hits := log.Times(session.Onset)
	if options.Reference != "" {
		hits = session.Span{To: r.Length}.Of(options.Hits)
		r.Unheard = len(session.Span{From: r.Length + 1, To: asked.To}.Of(options.Hits))
	}
	r.Hits = asked.Of(hits)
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

// match sets p against the hits of a span.
func (p performance) match(span session.Span, hits []time.Duration, window time.Duration) session.Matching {
	matching := span.Match(hits, p.inTime, window)
	matching.Taps += len(span.Widened(hits, window).Of(p.late))
	return matching
}

func (r *Report) score(p performance, endsAtLastHit bool) Score {
	counted := r.Widened(r.Hits, WideWindow)
	s := Score{
		Taps:   counted.Of(p.inTime),
		Late:   counted.Of(p.late),
		Wide:   p.match(r.Span, r.Hits, WideWindow),
		Narrow: p.match(r.Span, r.Hits, NarrowWindow),
		// A hit's closest tap, and the tap before that, may lie outside the span.
		Synchrony: session.MeasureSynchrony(r.Hits, p.inTime),
		Pairs:     session.Pairs(r.Hits, p.inTime, PairWindow),
	}
	if endsAtLastHit {
		after := session.Span{From: counted.To + 1, To: r.Length}
		s.After = len(after.Of(p.inTime)) + len(after.Of(p.late))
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
		if p.match(session.Span{From: start, To: start + lockSpan}, hits, WideWindow).F() >= lockF {
			return start, true
		}
	}
	return 0, false
}

func (r *Report) leads(log *session.Log) []time.Duration {
	counted := r.Widened(r.Hits, WideWindow)
	var leads []time.Duration
	for _, event := range log.Events {
		if event.Kind == session.Tap && counted.From <= event.At && event.At <= counted.To {
			leads = append(leads, event.At-event.Now)
		}
	}
	slices.Sort(leads)
	return leads
}

// judgeRests takes all hits, since one just outside the span still spoils a rest.
func (r *Report) judgeRests(p performance, hits []time.Duration) []Rest {
	var rests []Rest
	for _, at := range r.Of(p.inTime) {
		rests = append(rests, Rest{At: at, Silent: len(session.Span{From: at - WideWindow, To: at + WideWindow}.Of(hits)) == 0})
	}
	for _, at := range r.Of(p.late) {
		rests = append(rests, Rest{At: at})
	}
	return rests
}
