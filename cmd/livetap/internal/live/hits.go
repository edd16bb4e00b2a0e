package live

import (
	"context"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/session"
)

// hits reveals a list's hits as the wall clock reaches them, and sounds each on
// the metronome's drum.
type hits struct {
	in   *input.Input
	next int // the first event that has not been revealed
}

func (h *hits) name() string { return h.in.Name }

func (h *hits) playable() (audio.SampleRate, bool) { return 0, true }

func (h *hits) open(_ *run, header *session.Header) error {
	header.Source = h.in.Name
	return nil
}

func (h *hits) close() {}

func (h *hits) follow(ctx context.Context, r *run) error {
	h.pace(ctx, r, func(from, to time.Duration) {
		stopped := to-from > stoppedAfter
		for ; h.next < len(h.in.Hits) && h.in.Hits[h.next].At <= to; h.next++ {
			if !stopped {
				r.engine.Reveal(h.in.Hits[h.next])
			}
		}
		if r.engine.AdvanceTo(to); stopped {
			r.emit(session.Event{Kind: session.Gap, Now: r.engine.Now(), At: from, Length: to - from})
		}
	})
	return nil
}

// pace calls advance under the run's lock with each stretch of time that passes.
func (h *hits) pace(ctx context.Context, r *run, advance func(from, to time.Duration)) {
	end, unsounded := h.in.End(), h.in.Times()
	if r.Duration > 0 {
		end = min(end, r.Duration)
	}
	zero := time.Now().Add(r.output.delay())
	ticks := time.NewTicker(paceEvery)
	defer ticks.Stop()
	for reached := time.Duration(0); ; {
		now := min(max(time.Since(zero), 0), end)
		for len(unsounded) > 0 && unsounded[0] <= min(now+r.output.delay()+playAhead, end) {
			r.output.strike(zero.Add(unsounded[0]))
			unsounded = unsounded[1:]
		}
		r.locked(func() { r.zero = zero; advance(reached, now) })
		if reached = now; reached == end {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-ticks.C:
		}
	}
}

// replay shows a log's own events again. The model runs beside them only to
// draw its layers, which a log does not hold.
type replay struct{ hits }

func (p *replay) follow(ctx context.Context, r *run) error {
	events := p.in.Log.Events
	p.pace(ctx, r, func(_, to time.Duration) {
		for ; p.next < len(events) && events[p.next].Now <= to; p.next++ {
			p.repeat(r, events[p.next])
		}
		r.engine.AdvanceTo(to)
	})
	return nil
}

func (p *replay) repeat(r *run, event session.Event) {
	switch {
	case event.Kind == session.End || event.Setting == session.SettingClick:
		return // this run has its own
	case event.Kind == session.Onset:
		heard := event
		heard.At = min(event.At, event.Now)
		r.engine.Reveal(heard)
	default:
		r.engine.AdvanceTo(event.Now)
		r.apply(event.Setting, event.Value)
	}
	r.emit(event)
}
