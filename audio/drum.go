package audio

import (
	"math"
	"math/rand/v2"
	"time"
)

// instrument is something that the metronome can strike.
type instrument int

const (
	plainDrum instrument = iota // plays every Pattern: something like a tight snare
	kick
	snare
	rim
	highTom
	lowTom
	hat
	ride
	crash
	instruments
)

// decay is a level that falls to 1/e in so many seconds.
type decay struct{ level, seconds float64 }

func (d decay) at(seconds float64) float64 { return d.level * math.Exp(-seconds/d.seconds) }

// mode is one way in which a head, a shell or a bell rings.
type mode struct {
	hz, bendHz float64 // a head starts bendHz higher, while the stroke stretches it
	decay
}

// hiss is a band of noise: the stick's impact, a snare's wires, a cymbal's wash.
type hiss struct {
	lowHz, highHz float64
	poles         int  // each steepens both edges of the band by 6 dB an octave
	metal         bool // it has a plate's dense, inharmonic partials
	burst, tail   decay
}

// timbre is the recipe for an instrument's sound.
type timbre struct {
	length time.Duration
	peak   float64 // leaves room for what sounds with it, and for the tails before
	modes  []mode
	hiss   hiss
}

var timbres = [instruments]timbre{
	plainDrum: {
		180 * time.Millisecond, 0.6,
		[]mode{{170, 110, decay{0.7, 0.035}}, {1250, 0, decay{0.3, 0.006}}},
		hiss{highHz: 7000, poles: 1, burst: decay{0.7, 0.004}, tail: decay{0.3, 0.025}},
	},
	kick: {
		300 * time.Millisecond, 0.42,
		[]mode{{54, 95, decay{1, 0.07}}, {92, 50, decay{0.25, 0.03}}},
		hiss{lowHz: 60, highHz: 2200, poles: 3, burst: decay{1.6, 0.005}, tail: decay{0.15, 0.03}},
	},
	snare: {
		350 * time.Millisecond, 0.42,
		[]mode{{195, 35, decay{0.8, 0.04}}, {310, 30, decay{0.35, 0.03}}, {445, 20, decay{0.2, 0.04}}},
		hiss{lowHz: 250, highHz: 4200, poles: 4, burst: decay{2, 0.008}, tail: decay{1.4, 0.055}},
	},
	rim: {
		200 * time.Millisecond, 0.4,
		[]mode{{240, 0, decay{0.6, 0.035}}, {510, 0, decay{0.7, 0.025}}, {930, 0, decay{0.5, 0.018}}, {1680, 0, decay{0.5, 0.008}}},
		hiss{lowHz: 400, highHz: 4500, poles: 3, burst: decay{3, 0.005}, tail: decay{1, 0.035}},
	},
	highTom: {
		450 * time.Millisecond, 0.3,
		[]mode{{165, 55, decay{1, 0.11}}, {262, 60, decay{0.3, 0.06}}, {352, 60, decay{0.15, 0.04}}},
		hiss{lowHz: 200, highHz: 3500, poles: 3, burst: decay{2, 0.007}, tail: decay{0.2, 0.05}},
	},
	lowTom: {
		500 * time.Millisecond, 0.3,
		[]mode{{120, 40, decay{1, 0.13}}, {191, 45, decay{0.35, 0.07}}, {256, 45, decay{0.2, 0.05}}},
		hiss{lowHz: 200, highHz: 3000, poles: 3, burst: decay{2, 0.008}, tail: decay{0.2, 0.05}},
	},
	hat: {
		200 * time.Millisecond, 0.18, nil,
		hiss{lowHz: 4500, highHz: 14000, poles: 3, metal: true, burst: decay{0.3, 0.006}, tail: decay{0.7, 0.035}},
	},
	ride: {
		time.Second, 0.17,
		[]mode{{3370, 0, decay{0.02, 0.3}}, {4790, 0, decay{0.03, 0.25}}},
		hiss{lowHz: 4000, highHz: 12000, poles: 3, metal: true, burst: decay{1, 0.04}, tail: decay{0.25, 0.35}},
	},
	crash: {
		1500 * time.Millisecond, 0.2, nil,
		hiss{lowHz: 2500, highHz: 9000, poles: 3, metal: true, burst: decay{0.7, 0.05}, tail: decay{0.5, 0.35}},
	},
}

// synthesiseDrum makes the stroke that plays a Pattern.
func synthesiseDrum(rate SampleRate) []float32 { return timbres[plainDrum].synthesise(rate) }

func (t timbre) synthesise(rate SampleRate) []float32 {
	const attackSeconds, bendSeconds = 0.0003, 0.012
	noise := t.hiss.noise(rate, rate.Frames(t.length))
	sound, phases := make([]float32, len(noise)), make([]float64, len(t.modes))
	var loudest float64
	for i := range sound {
		seconds := float64(i+1) / float64(rate)
		sample := noise[i] * (t.hiss.burst.at(seconds) + t.hiss.tail.at(seconds))
		for j, m := range t.modes {
			if hz := m.hz + m.bendHz*math.Exp(-seconds/bendSeconds); hz < float64(rate)/2 {
				phases[j] += 2 * math.Pi * hz / float64(rate)
				sample += math.Sin(phases[j]) * m.at(seconds)
			}
		}
		elapsed := seconds / t.length.Seconds()
		sample *= min(1, seconds/attackSeconds) * (1 - elapsed*elapsed)
		sound[i], loudest = float32(sample), max(loudest, math.Abs(sample))
	}
	for i := range sound {
		sound[i] *= float32(t.peak / loudest)
	}
	return sound
}

// noise is the hiss at a steady level.
func (h hiss) noise(rate SampleRate, length Frames) []float64 {
	random := rand.New(rand.NewPCG(1, 1))
	noise := make([]float64, length)
	for i := range noise {
		noise[i] = 2*random.Float64() - 1
	}
	if h.metal { // echoes at unrelated delays comb the noise into partials
		const feedback = 0.6
		for _, hz := range [...]float64{317, 463, 709} {
			delay := int(float64(rate) / hz)
			for i := delay; i < len(noise); i++ {
				noise[i] += feedback * noise[i-delay]
			}
		}
	}
	smoothing := func(hz float64) float64 { return 1 - math.Exp(-2*math.Pi*hz/float64(rate)) }
	fast, slow := smoothing(h.highHz), smoothing(h.lowHz)
	for range h.poles {
		var belowHigh, belowLow float64
		for i, sample := range noise {
			belowHigh += fast * (sample - belowHigh)
			noise[i] = belowHigh - belowLow
			belowLow += slow * noise[i]
		}
	}
	return noise
}
