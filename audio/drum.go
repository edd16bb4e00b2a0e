package audio

import (
	"math"
	"math/rand/v2"
	"time"
)

// synthesiseDrum makes the metronome's stroke, something like a tight snare:
// a head whose pitch falls, a short knock of the stick, and a burst of noise
// that gives the attack its breadth.
func synthesiseDrum(rate SampleRate) []float32 {
	const (
		length        = 180 * time.Millisecond
		attackSeconds = 0.0003
		noiseCutoffHz = 7000
		peak          = 0.6 // leaves room for the tail of the stroke before
	)
	random := rand.New(rand.NewPCG(1, 1))
	smoothing := 1 - math.Exp(-2*math.Pi*noiseCutoffHz/float64(rate))
	drum := make([]float32, rate.Frames(length))
	var noise, phase, loudest float64
	for i := range drum {
		t := float64(i+1) / float64(rate)
		noise += smoothing * (2*random.Float64() - 1 - noise)
		phase += 2 * math.Pi * (170 + 110*math.Exp(-t/0.012)) / float64(rate)
		head := 0.7 * math.Sin(phase) * math.Exp(-t/0.035)
		knock := 0.3 * math.Sin(2*math.Pi*1250*t) * math.Exp(-t/0.006)
		burst := noise * (0.7*math.Exp(-t/0.004) + 0.3*math.Exp(-t/0.025))
		fadeOut := 1 - math.Pow(t/length.Seconds(), 2)
		sample := (head + knock + burst) * min(1, t/attackSeconds) * fadeOut
		drum[i], loudest = float32(sample), max(loudest, math.Abs(sample))
	}
	for i := range drum {
		drum[i] *= float32(peak / loudest)
	}
	return drum
}
