//go:build linux

package bench

import (
	"io"
	"runtime"
	"testing"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

func ticksIn(length time.Duration) int { return int(length / model.TickLength) }

func newEngine(b *testing.B, rate audio.SampleRate, onEvent func(session.Event), onTick func(realtime.Activity)) *realtime.Engine {
	engine, err := realtime.New(realtime.Config{
		Model: model.Config{Horizon: model.DefaultHorizon, Seed: 1}, Rate: rate, OnEvent: onEvent, OnTick: onTick,
	})
	must(b, err)
	return engine
}

// player feeds a track to an engine a tick at a time, round and round. The
// events go where a live run's do: to the screen's history and into a log.
type player struct {
	track
	engine   *realtime.Engine
	position int
}

func newPlayer(b *testing.B, t track) *player {
	history, log := new(realtime.History), session.NewWriter(io.Discard, session.Header{})
	onEvent := func(event session.Event) {
		history.AddEvent(event)
		must(b, log.Write(event))
	}
	return &player{track: t, engine: newEngine(b, t.rate, onEvent, history.AddTick)}
}

func (p *player) tick() {
	now := p.engine.Now()
	frames := int(p.rate.Frames(now+model.TickLength) - p.rate.Frames(now))
	if p.position+frames > len(p.samples) {
		p.position = 0
	}
	p.engine.Feed(p.samples[p.position:][:frames])
	p.position += frames
}

func (p *player) play(length time.Duration) {
	for range ticksIn(length) {
		p.tick()
	}
}

// timeTicks returns each tick's time by the thread's clock and by the wall's.
func (p *player) timeTicks(length, pause time.Duration) (cpu, wall []time.Duration) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	cpu, wall = make([]time.Duration, ticksIn(length)), make([]time.Duration, ticksIn(length))
	for i := range cpu {
		time.Sleep(pause)
		cpuStart, wallStart := threadTime(), time.Now()
		p.tick()
		wall[i], cpu[i] = time.Since(wallStart), threadTime()-cpuStart
	}
	return cpu, wall
}

func BenchmarkTick(b *testing.B) {
	const length = 5 * time.Minute
	p := newPlayer(b, readTrack(b))
	spread := func(figure, goal string, times []time.Duration) {
		report(b, figure, goal, "median %.0f µs, 99.9%% %.0f µs, worst %.0f µs",
			microseconds(median(times)), microseconds(quantile(times, 0.999)), microseconds(quantile(times, 1)))
	}
	cpu, wall := p.timeTicks(length, 0)
	spread("tick: thread CPU time", "99.9% under 1000 µs", cpu)
	spread("tick: wall time", "", wall)
	// Between live ticks the core sleeps or works for others, and its caches go cold.
	cpu, _ = p.timeTicks(30*time.Second, model.TickLength)
	spread("tick: thread CPU time, 6 ms apart", "99.9% under 1000 µs", cpu)

	allocations := testing.AllocsPerRun(1, func() { p.play(time.Minute) })
	report(b, "tick: allocations", "0", "%.0f in %d ticks", allocations, ticksIn(time.Minute))
}

func BenchmarkSilence(b *testing.B) {
	t := readTrack(b)
	drumming, silent := newPlayer(b, t), newPlayer(b, t)
	drumming.play(time.Minute)
	silent.play(time.Minute)
	silent.samples = make([]float32, t.rate)
	silent.play(10 * time.Minute)

	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var costs [2]time.Duration
	for range time.Minute / time.Second {
		for i, p := range [...]*player{silent, drumming} {
			start := threadTime()
			p.play(time.Second)
			costs[i] += threadTime() - start
		}
	}
	ticks := float64(60 * ticksIn(time.Second))
	report(b, "10 silent minutes: mean tick", "no more", "%.1f µs, drumming %.1f µs", microseconds(costs[0])/ticks, microseconds(costs[1])/ticks)
	// Only some processors are slow on denormals, so the time alone could miss them.
	state := takeCensus(silent.engine)
	report(b, "10 silent minutes: denormals", "0", "%d of %d numbers", len(state.denormal), state.numbers)
	if len(state.denormal) > 0 {
		b.Log("denormal:", distinct(state.denormal))
	}
}
