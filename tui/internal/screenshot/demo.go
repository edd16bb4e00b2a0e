package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
)

// demo is the engine listening to the metronome, as fast as it is asked to.
type demo struct {
	metronome *audio.Metronome
	engine    *realtime.Engine
	samples   []float32
	history   realtime.History
	snapshot  realtime.Snapshot
}

func newDemo(name string, bpm float64) (*demo, error) {
	groove, err := audio.ParseGroove(name)
	if err != nil {
		return nil, err
	}
	d := &demo{snapshot: realtime.Snapshot{Source: fmt.Sprintf("demo %s at %g BPM", groove, bpm), DemoBPM: bpm}}
	if d.metronome, err = audio.NewMetronome(audio.MetronomeConfig{Groove: groove, BPM: bpm, Seed: 1}); err != nil {
		return nil, err
	}
	d.samples = make([]float32, d.metronome.Rate().Frames(realtime.TickLength))
	d.engine, err = realtime.New(realtime.Config{
		Model:   model.Config{Horizon: model.DefaultHorizon, Seed: 1},
		Rate:    d.metronome.Rate(),
		OnEvent: d.history.AddEvent,
		OnTick:  d.history.AddTick,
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
	d.history.Fill(s, d.engine)
	return s, nil
}
