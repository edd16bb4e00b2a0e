// Package onset finds drum hits in a stream of samples, causally.
package onset

import (
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
)

const bandCount = 20

// Hit is one detected stroke.
type Hit struct {
	At       time.Duration // on the sample clock, since the first sample
	Strength float32       // in (0, 1], relative to the recent loudest hits
	Bands    [3]float32    // the same for the new energy in low, middle and high
}

// Detector turns mono samples into hits.
type Detector struct {
	rate, frames, ticks, lastHit int64
	ring                         []float32
	window, frame                []float64
	bins                         []complex128
	fft                          *fourier.FFT
	edges                        [bandCount + 1]int
	past                         [6][bandCount]float64
	loudest                      [4]float64
	threshold, ignoredHz, mean   float64
	rising                       bool
}

// New returns a detector for sound sampled at rateHz, from 8 to 768 kHz.
func New(rateHz int) (*Detector, error) {
	if rateHz < 8000 || rateHz > 768000 {
		return nil, fmt.Errorf("sample rate %d Hz is outside 8000 to 768000 Hz: resample the sound", rateHz)
	}
	n := 1 << int(math.Round(math.Log2(float64(rateHz)*0.0107)))
	d := &Detector{rate: int64(rateHz), lastHit: -100, ring: make([]float32, n), window: make([]float64, n),
		frame: make([]float64, n), bins: make([]complex128, n/2+1), fft: fourier.NewFFT(n)}
	for i := range d.window {
		s := math.Sin(math.Pi * math.Pow((float64(i)+0.5)/float64(n), 2))
		d.window[i] = s * s / float64(n)
	}
	for b := 1; b <= bandCount; b++ {
		hz := 400 * (math.Pow(41, float64(b)/bandCount) - 1)
		d.edges[b] = min(n/2, max(d.edges[b-1]+1, int(hz*float64(n)/float64(rateHz))))
	}
	d.SetSensitivity(0)
	return d, nil
}

// Delay is the usual time from a hit to its report.
func (d *Detector) Delay() time.Duration { return 9 * time.Millisecond }

// SetSensitivity sets how faint a hit may be, from -5 to 5. The default is 0.
func (d *Detector) SetSensitivity(steps int) {
	d.threshold = 0.25 * math.Pow(0.8, float64(max(-5, min(5, steps))))
}

// IgnoreTone makes the detector deaf around hz. Zero switches that off.
func (d *Detector) IgnoreTone(hz float64) { d.ignoredHz = hz }

// Process consumes samples and appends the hits that they reveal.
func (d *Detector) Process(samples []float32, hits []Hit) []Hit {
	for _, x := range samples {
		if !(x > -1e6 && x < 1e6) {
			x = 0
		}
		d.ring[int(d.frames)&(len(d.ring)-1)] = x
		d.frames++
		if d.frames == (d.ticks+1)*6*d.rate/1000 {
			d.ticks++
			hits = d.tick(hits)
		}
	}
	return hits
}

func (d *Detector) tick(hits []Hit) []Hit {
	n := len(d.ring)
	for i, w := range d.window {
		d.frame[i] = w * float64(d.ring[(int(d.frames)+i)&(n-1)])
	}
	d.fft.Coefficients(d.bins, d.frame)
	var power [bandCount]float64
	var fresh [4]float64
	flux := 0.0
	for b := range power {
		for k := d.edges[b]; k < d.edges[b+1]; k++ {
			if d.ignoredHz == 0 || math.Abs(float64(k)*float64(d.rate)/float64(n)-d.ignoredHz) > 700 {
				power[b] += real(d.bins[k])*real(d.bins[k]) + imag(d.bins[k])*imag(d.bins[k])
			}
		}
		before := 1e-13 + 1e-6*d.loudest[3]
		for _, p := range d.past[1:] {
			before = max(before, p[b])
		}
		if power[b] > before {
			flux += math.Log(power[b]/before) / bandCount
			fresh[min(2, (b+5)/8)] += power[b] - before
			fresh[3] += power[b] - before
		}
	}
	copy(d.past[1:], d.past[:])
	d.past[0] = power
	for i := range d.loudest {
		d.loudest[i] = max(1e-20, d.loudest[i]*0.999)
	}
	if d.rising {
		d.rising = false
		var level [4]float32
		for i, p := range fresh {
			d.loudest[i] = max(d.loudest[i], p)
			level[i] = float32(math.Sqrt(p / d.loudest[i]))
		}
		at := max(0, time.Duration(d.ticks*6-11)*time.Millisecond)
		return append(hits, Hit{At: at, Strength: max(0.01, level[3]), Bands: [3]float32(level[:3])})
	}
	if flux > d.threshold+d.mean && d.ticks-d.lastHit > 8 {
		d.rising, d.lastHit = true, d.ticks
	}
	d.mean += 0.03 * (min(flux, 0.3) + 1e-9 - d.mean)
	return hits
}
