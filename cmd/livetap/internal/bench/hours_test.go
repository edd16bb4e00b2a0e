//go:build linux

package bench

import (
	"testing"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// BenchmarkEightHours loops the groove, so that the first and the last minutes
// pose the same task.
func BenchmarkEightHours(b *testing.B) {
	const (
		length                    = 8 * time.Hour
		compared                  = 5 * time.Minute
		rate     audio.SampleRate = 44100 // a tick is no whole number of samples
	)
	t := groove(rate)
	var hits, onsets, taps []time.Duration
	var ticks int
	engine := newEngine(b, rate, func(event session.Event) {
		switch event.Kind {
		case session.Onset:
			onsets = append(onsets, event.At)
		case session.Tap:
			taps = append(taps, event.At)
		}
	}, func(realtime.Activity) { ticks++ })
	for start := time.Duration(0); start < length; start += grooveTime {
		engine.Feed(t.samples)
		for _, hit := range t.hits {
			hits = append(hits, start+hit)
		}
	}

	// The very first loop is spent on learning the groove.
	var f50, f25, lateMS [2]float64
	for i, from := range [...]time.Duration{grooveTime, length - compared} {
		span := session.Span{From: from, To: from + compared}
		part := span.Of
		f50[i] = span.Match(hits, taps, 50*time.Millisecond).F()
		f25[i] = span.Match(hits, taps, 25*time.Millisecond).F()
		pairs := session.Pairs(part(hits), part(onsets), 50*time.Millisecond)
		for _, pair := range pairs {
			lateMS[i] += milliseconds(pair.Asynchrony()) / float64(len(pairs))
		}
		if len(pairs) < len(part(hits))/2 {
			b.Errorf("from %v on, only %d onsets are near a hit", from, len(pairs))
		}
	}
	report(b, "8 hours: F within 50 ms", "the same", "first minutes %.3f, last %.3f", f50[0], f50[1])
	report(b, "8 hours: F within 25 ms", "the same", "first minutes %.3f, last %.3f", f25[0], f25[1])
	report(b, "8 hours: clock drift", "under a tick", "%d of %d ticks; onsets moved %.3f ticks",
		ticks-ticksIn(length), ticks, (lateMS[1]-lateMS[0])/milliseconds(model.TickLength))
	state := takeCensus(engine)
	report(b, "8 hours: NaN", "0", "%d of %d numbers", len(state.nan), state.numbers)
	if len(state.nan) > 0 {
		b.Error("NaN in", distinct(state.nan))
	}
}
