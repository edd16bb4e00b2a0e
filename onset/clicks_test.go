package onset_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// Clicks of random pitch, length, shape, tempo and level, half of them over noise.
func TestRandomClicksAreHeardOneForOne(t *testing.T) {
	shapes := []func(hz, t, share float64) float64{
		func(hz, t, _ float64) float64 { return sine(hz, t) },
		func(hz, t, share float64) float64 { return sine(hz, t) * (1 - share) },
		func(hz, t, share float64) float64 { return sine(hz, t) * math.Exp(-7*share) },
		func(hz, t, _ float64) float64 { return math.Copysign(1, sine(hz, t)) },
	}
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 4))
		draw := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
		rate, shape := []int{16000, 44100, 48000}[seed%3], seed%4
		hz, seconds, interval := draw(200, 5000), draw(0.003, 0.12), 60/draw(40, 240)
		gain, noisy := float32(draw(0.006, 1)), random.IntN(2) == 0
		t.Run(fmt.Sprintf("%d: shape %d, %.0f Hz, %.3f s, noise %v", seed, shape, hz, seconds, noisy), func(t *testing.T) {
			click := voice{seconds, func(t float64) float64 { return shapes[shape](hz, t, t/seconds) }}
			sound, times := silence(rate, 0.6+5*interval), pulse(6, interval)
			if noisy {
				sound = scaled(noise(rate, 0.6+5*interval, 500, seed), gain*decibels(-45), 0)
			}
			strike(sound, click.render(rate), rate, gain, times...)
			expectLaterHits(t, detect(t, rate, digitised(sound)), times, 3*time.Millisecond)
		})
	}
}
