package ear

import (
	"math"
	"math/cmplx"
)

// notchShapes are Butterworth band-stops for a tone burst and for the two overtones that a small speaker adds to it.
// A Gaussian burst with a sigma of 2 ms has a spectral sigma of 80 Hz; the first shape takes 70 dB off it.
var notchShapes = [...]struct {
	order       int
	halfWidthHz float64
}{{6, 650}, {3, 500}, {3, 550}}

// section is a biquad with its zeros on the unit circle.
type section struct{ gain, b1, a1, a2, s1, s2 float64 }

// notch removes a tone before the FFT, whose short window would smear it over all bands.
type notch struct {
	sections [12]section
	used     int
}

// newNotch passes everything if hz is not a frequency that the ear hears.
func newNotch(hz float64) notch {
	const rateHz = innerHz
	var n notch
	for i, shape := range notchShapes {
		centre := hz * float64(i+1)
		if !(centre > 0 && centre < 0.49*rateHz) {
			break
		}
		warped := math.Tan(math.Pi * centre / rateHz)
		width := complex((1+warped*warped)*2*math.Pi*min(shape.halfWidthHz, hz/2)/rateHz, 0)
		b1 := -2 * math.Cos(2*math.Pi*centre/rateHz)
		for k := range shape.order {
			// Each low-pass pole becomes two band-stop poles; the upper one and its conjugate make a section.
			half := width / 2 / cmplx.Rect(1, math.Pi*(0.5+(float64(k)+0.5)/float64(shape.order)))
			s := half + 1i*cmplx.Sqrt(complex(warped*warped, 0)-half*half)
			pole := (1 + s) / (1 - s)
			a1, a2 := -2*real(pole), squared(pole)
			n.sections[n.used] = section{gain: (1 + a1 + a2) / (2 + b1), b1: b1, a1: a1, a2: a2}
			n.used++
		}
	}
	return n
}

// prime settles the filter on a constant x, so that a DC offset does not make it ring.
func (n *notch) prime(sample float32) {
	x := float64(sample)
	for i := range n.used {
		s := &n.sections[i]
		s.s1, s.s2 = (1-s.gain)*x, (s.gain-s.a2)*x
	}
}

// apply filters block in place, and returns the power that it took out.
func (n *notch) apply(block []float32) float32 {
	sections, before := n.sections[:n.used], variance(block)
	for i, sample := range block {
		x := float64(sample) + tiny
		for j := range sections {
			s := &sections[j]
			in := s.gain * x
			x = in + s.s1
			s.s1, s.s2 = s.b1*in-s.a1*x+s.s2, in-s.a2*x
		}
		block[i] = float32(x)
	}
	return max(before-variance(block), tiny)
}

func variance(block []float32) (sum float32) {
	middle := mean(block)
	for _, x := range block {
		sum += (x - middle) * (x - middle)
	}
	return sum / float32(len(block))
}
