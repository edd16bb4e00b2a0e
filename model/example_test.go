package model_test

import (
	"fmt"
	"log"
	"time"

	"github.com/livetap/livetap/model"
)

// Hits go in, and taps come out before the hits that they foresee.
func Example() {
	hierarchy, err := model.New(model.Config{Horizon: 200 * time.Millisecond})
	if err != nil {
		log.Fatal(err)
	}
	const pattern, ticksPerStep = "10110", 50
	for tick := range model.Tick(2250) {
		if tick%ticksPerStep == 0 && pattern[tick/ticksPerStep%5] == '1' {
			hierarchy.Hear(model.Hit{At: tick.Time()})
		}
		for _, p := range hierarchy.Step() {
			if p.Kind == model.Tap && p.At > 11900*time.Millisecond {
				fmt.Printf("at %.1f s: a hit will fall at %.1f s\n", hierarchy.Now().Time().Seconds(), p.At.Seconds())
			}
		}
	}
	// Output:
	// at 11.8 s: a hit will fall at 12.0 s
	// at 12.4 s: a hit will fall at 12.6 s
	// at 12.7 s: a hit will fall at 12.9 s
	// at 13.3 s: a hit will fall at 13.5 s
}
