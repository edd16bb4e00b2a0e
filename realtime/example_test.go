package realtime_test

import (
	"fmt"
	"log"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// Hits in, taps out: a drummer plays twice a second, and the engine announces
// the hit at 10 s before it has been played.
func Example() {
	engine, err := realtime.New(realtime.Config{
		Model: model.Config{Horizon: 200 * time.Millisecond, Seed: 1},
		OnEvent: func(event session.Event) {
			if event.Kind == session.Tap && event.Now > 9500*time.Millisecond {
				fmt.Printf("at %.1f s: a hit will land at %.1f s\n", event.Now.Seconds(), event.At.Seconds())
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for at := 500 * time.Millisecond; at < 10*time.Second; at += 500 * time.Millisecond {
		engine.Reveal(session.Event{Kind: session.Onset, At: at})
	}
	engine.AdvanceTo(9900 * time.Millisecond)
	// Output: at 9.8 s: a hit will land at 10.0 s
}

// Sound in, events out: the built-in metronome stands in for a microphone or a
// file, and the engine announces the hit at 10 s before it has heard it.
func ExampleEngine_Feed() {
	source, err := audio.NewMetronome(audio.MetronomeConfig{Pattern: audio.Pattern{true, false}, BPM: 120})
	if err != nil {
		log.Fatal(err)
	}
	engine, err := realtime.New(realtime.Config{
		Rate: source.Rate(),
		OnEvent: func(event session.Event) {
			if event.Kind == session.Tap && event.Now > 9500*time.Millisecond {
				fmt.Printf("at %.1f s: a hit will land at %.1f s\n", event.Now.Seconds(), event.At.Seconds())
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	samples := make([]float32, 512)
	for engine.Now() < 9900*time.Millisecond {
		n, err := source.Read(samples)
		if err != nil {
			log.Fatal(err)
		}
		engine.Feed(samples[:n])
	}
	// Output: at 9.8 s: a hit will land at 10.0 s
}
