package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// demo is the engine listening to the metronome, as fast as it is asked to.
type demo struct {
	metronome *audio.Metronome
	engine    *realtime.Engine
	samples   []float32
	snapshot  realtime.Snapshot
}

func newDemo(digits string, bpm float64) (*demo, error) {
	pattern, err := audio.ParsePattern(digits)
	if err != nil {
		return nil, err
	}
	d := &demo{snapshot: realtime.Snapshot{
		Horizon: model.DefaultHorizon, HasSound: true,
		Source: fmt.Sprintf("demo %s at %g BPM", pattern, bpm),
	}}
	if d.metronome, err = audio.NewMetronome(audio.MetronomeConfig{Pattern: pattern, BPM: bpm, Seed: 1}); err != nil {
		return nil, err
	}
	d.samples = make([]float32, d.metronome.Rate().Frames(realtime.TickLength))
	d.engine, err = realtime.New(realtime.Config{
		Model:   model.Config{Horizon: d.snapshot.Horizon, Seed: 1},
		Rate:    d.metronome.Rate(),
		OnEvent: func(event session.Event) { d.snapshot.Events = append(d.snapshot.Events, event) },
		OnTick:  func(activity realtime.Activity) { d.snapshot.Trace = append(d.snapshot.Trace, activity) },
	})
	return d, err
}

func (d *demo) advanceTo(now time.Duration) (*realtime.Snapshot, error) {
	s := &d.snapshot
	for d.engine.Now() < now {
		n, err := d.metronome.Read(d.samples)
		if err != nil {
			return nil, err
		}
		d.engine.Feed(d.samples[:n])
		s.Peak = max(s.Peak, slices.Max(d.samples[:n]))
	}
	s.Now, s.Status = d.engine.Now(), d.engine.Model().Status()
	d.engine.Model().MotorField(&s.Field)
	return s, nil
}
