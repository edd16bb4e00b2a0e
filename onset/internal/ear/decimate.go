package ear

import (
	"math"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
)

// lowestDecimatedHz leaves room for the filter's slope above the top band.
const lowestDecimatedHz = 40000

// decimator keeps every factor-th sample of a low-passed stream, so that high rates cost no larger FFT.
type decimator struct {
	factor int
	taps   []float64
	queue  []float64 // samples that later outputs still need
}

func newDecimator(rateHz, longestInput int) decimator {
	d := decimator{factor: max(1, rateHz/lowestDecimatedHz)}
	d.taps = make([]float64, 12*d.factor)
	for i := range d.taps {
		x := math.Pi * (float64(i) - float64(len(d.taps)-1)/2) / float64(d.factor)
		d.taps[i] = math.Sin(x) / x
	}
	window.Blackman(d.taps)
	floats.Scale(1/floats.Sum(d.taps), d.taps)
	d.queue = make([]float64, len(d.taps)-1, len(d.taps)+longestInput)
	return d
}

// prime pretends that the stream has always stood at x.
func (d *decimator) prime(x float64) {
	for i := range d.queue {
		d.queue[i] = x
	}
}

// apply works in place and returns the shortened block.
func (d *decimator) apply(block []float64) []float64 {
	if d.factor == 1 {
		return block
	}
	d.queue = append(d.queue, block...)
	rest, n := d.queue, 0
	for ; len(rest) >= len(d.taps); rest, n = rest[d.factor:], n+1 {
		block[n] = floats.Dot(d.taps, rest[:len(d.taps)])
	}
	d.queue = d.queue[:copy(d.queue, rest)]
	return block[:n]
}
