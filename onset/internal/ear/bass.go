package ear

import (
	"math"
	"math/cmplx"
)

const lowBands = 3

var lowCentresHz = [lowBands]float64{55, 110, 200}

// bass measures the bands that the FFT's window is too short for. Each is a pair of complex resonators, fed the
// sound's mean once a millisecond.
type bass struct {
	pole, first, second [lowBands]complex128
	weight              [lowBands]float64
	expected            [lowBands]float32
	previous            float64
}

func newBass() bass {
	var b bass
	for i, hz := range lowCentresHz {
		radius, slope := math.Exp(-2*math.Pi*(15+0.25*hz)/1000), 2*math.Sin(math.Pi*hz/1000)
		b.pole[i] = cmplx.Rect(radius, 2*math.Pi*hz/1000)
		b.weight[i] = 2 * math.Pow(1-radius, 4) / (slope * slope) * hz / tiltHz
	}
	return b
}

func (b *bass) push(mean float64) {
	step := complex(mean-b.previous+tiny, 0)
	b.previous = mean
	for i, pole := range b.pole {
		b.first[i] = b.first[i]*pole + step
		b.second[i] = b.second[i]*pole + b.first[i]
	}
}

func (b *bass) measure(f *frame, mask, adapt float32) {
	for i, z := range b.second {
		p := float32(squared(z)*b.weight[i] + 100*hissPerHz)
		f.power[i], f.novelty[i] = p, log2((p+mask)/(b.expected[i]+mask))
		b.expected[i] += adapt * (p - b.expected[i])
	}
}
