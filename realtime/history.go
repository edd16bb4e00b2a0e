package realtime

import (
	"time"

	"github.com/livetap/livetap/session"
)

const (
	historyLength = 15 * time.Second
	historyTicks  = int(historyLength / TickLength)
	historyEvents = 2048 // several times what the busiest drumming gives
)

// History keeps a run's recent past for a Snapshot. Its AddEvent and AddTick
// fit a Config's OnEvent and OnTick, and allocate nothing. The zero value is
// ready for use. It is not safe for concurrent use.
type History struct {
	events     [historyEvents]session.Event
	trace      [historyTicks]Activity
	eventCount int64
	tickCount  int64
	gaps       int
}

// AddEvent remembers event, unless it is a Beta, which the trace covers.
func (h *History) AddEvent(event session.Event) {
	if event.Kind == session.Beta {
		return
	}
	if event.Kind == session.Gap {
		h.gaps++
	}
	h.events[h.eventCount%historyEvents] = event
	h.eventCount++
}

// AddTick remembers one tick's activity.
func (h *History) AddTick(activity Activity) {
	h.trace[h.tickCount%int64(historyTicks)] = activity
	h.tickCount++
}

// Dropouts counts the gaps of the whole run.
func (h *History) Dropouts() int { return h.gaps }

// Fill sets a snapshot's Now, Horizon, Events, Trace, Status, Field, HasSound,
// Dropouts, Gate and HearsAll from the history and the engine that made it.
func (h *History) Fill(snapshot *Snapshot, engine *Engine) {
	snapshot.Now, snapshot.Horizon = engine.Now(), engine.config.Model.Horizon
	snapshot.HasSound, snapshot.Dropouts = engine.detector != nil, h.gaps
	if engine.detector != nil {
		snapshot.Gate, snapshot.HearsAll = engine.detector.Gate(), engine.config.HearAll
	}
	snapshot.Status = engine.hierarchy.Status()
	engine.hierarchy.MotorField(&snapshot.Field)

	first := h.eventCount
	for first > max(0, h.eventCount-historyEvents) && h.events[(first-1)%historyEvents].Now >= snapshot.Now-historyLength {
		first--
	}
	snapshot.Events = unroll(snapshot.Events, h.events[:], first, h.eventCount)
	snapshot.Trace = unroll(snapshot.Trace, h.trace[:], max(0, h.tickCount-int64(historyTicks)), h.tickCount)
}

// unroll copies the entries numbered from first up to end out of a ring.
func unroll[T any](into, ring []T, first, end int64) []T {
	if cap(into) < len(ring) {
		into = make([]T, len(ring))
	}
	into = into[:end-first]
	n := copy(into, ring[first%int64(len(ring)):])
	copy(into[n:], ring)
	return into
}
