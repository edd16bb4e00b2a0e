package audio

import (
	"math"
	"time"
)

// ClickHz is the pitch of the click. A detector that ignores this tone does not
// hear the click.
const ClickHz = 3000

const (
	clickSigma = 2 * time.Millisecond
	clickPeak  = 0.5
)

// Sound is a short mono sound, to be scheduled on a Speaker of its rate.
type Sound struct {
	Samples []float32
	Accent  time.Duration // from its start to the moment at which it is heard
}

// Click is a sine under a Gaussian envelope, cut at four sigma: the shortest
// sound that keeps within a narrow band.
func Click(rate SampleRate) Sound {
	centre := rate.Frames(4 * clickSigma)
	samples := make([]float32, 2*centre+1)
	for i := range samples {
		seconds := float64(Frames(i)-centre) / float64(rate)
		sigmas := seconds / clickSigma.Seconds()
		samples[i] = float32(clickPeak * math.Exp(-sigmas*sigmas/2) * math.Sin(2*math.Pi*ClickHz*seconds))
	}
	return Sound{Samples: samples, Accent: rate.Duration(centre)}
}

// Drum is the metronome's stroke.
func Drum(rate SampleRate) Sound { return Sound{Samples: synthesiseDrum(rate)} }
