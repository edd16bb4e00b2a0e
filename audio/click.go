package audio

import (
	"math"
	"slices"
	"time"
)

// ClickHz is the pitch of the click. A detector that ignores this tone does not
// hear the click.
const ClickHz = 3000

const (
	clickSigma = 2 * time.Millisecond
	clickPeak  = 0.5

	accentPeak = 0.75
	accentRing = 12 * time.Millisecond // the time constant of its decay
)

// Sound is a short mono sound, to be scheduled on a Speaker of its rate.
type Sound struct {
	Samples []float32
	Accent  time.Duration // from its start to the moment at which it is heard
}

// Click is a sine under a Gaussian envelope, cut at four sigma: the shortest
// sound that keeps within a narrow band.
func Click(rate SampleRate) Sound { return ringingClick(rate, clickPeak, 0) }

// AccentedClick marks the first beat of a bar: a louder Click that rings on. It
// has the same pitch, so a detector that ignores the one ignores the other.
func AccentedClick(rate SampleRate) Sound { return ringingClick(rate, accentPeak, accentRing) }

// ringingClick passes the Gaussian through a low-pass with the time constant
// ring, which can only narrow the tone's band.
func ringingClick(rate SampleRate, peak float64, ring time.Duration) Sound {
	const inaudible = 9 // time constants
	centre := rate.Frames(4 * clickSigma)
	envelope := make([]float64, 2*centre+1+rate.Frames(inaudible*ring))
	seconds := func(i int) float64 { return float64(Frames(i)-centre) / float64(rate) }
	keep, level := math.Exp(-1/(ring.Seconds()*float64(rate))), 0.0
	for i := range envelope {
		sigmas := seconds(i) / clickSigma.Seconds()
		level = keep*level + math.Exp(-sigmas*sigmas/2)
		envelope[i] = level
	}
	samples, gain := make([]float32, len(envelope)), peak/slices.Max(envelope)
	for i := range samples {
		samples[i] = float32(gain * envelope[i] * math.Sin(2*math.Pi*ClickHz*seconds(i)))
	}
	return Sound{Samples: samples, Accent: rate.Duration(centre)}
}

// Drum is the metronome's stroke.
func Drum(rate SampleRate) Sound { return Sound{Samples: synthesiseDrum(rate)} }
