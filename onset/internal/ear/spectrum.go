package ear

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

const (
	windowSeconds = 0.01066
	windowRise    = 0.55 // share of the window
	windowFall    = 0.17 // a short fall lets the newest samples count
	whitenRate    = 0.3  // a tick
	// tiltHz is where bands have their true power. Others are tilted by 3 dB an octave, which levels pink noise
	// and puts a hi-hat on a par with a kick.
	tiltHz = 1000
)

// edgesHz bound the bands that come from the FFT.
var edgesHz = [Bands - lowBands + 1]float64{
	235, 420, 610, 890, 1270, 1730, 2300, 2950, 3700, 4550, 5550, 6650, 7900, 9400, 11200, 13400, 16000, 19000,
}

// spectrum measures the upper bands from the first difference of the sound, which has no DC and little bass to leak.
type spectrum struct {
	recent, window         []float64
	packed, twiddle        []complex128 // even samples real and odd ones imaginary, for an FFT of half the length
	weight, hiss, expected []float32    // a bin
	edges                  [len(edgesHz)]int
}

func newSpectrum(rateHz float64) spectrum {
	pairs := int(math.Round(rateHz * windowSeconds / 2))
	bins := 1 << bits.Len(uint(pairs-1))
	s := spectrum{
		recent: make([]float64, 2*pairs), window: make([]float64, 2*pairs),
		packed: make([]complex128, bins), twiddle: make([]complex128, bins),
		weight: make([]float32, bins), hiss: make([]float32, bins), expected: make([]float32, bins),
	}
	for i := range s.window {
		at := (float64(i) + 0.5) / float64(len(s.window))
		s.window[i] = math.Pow(math.Sin(math.Pi/2*min(1, at/windowRise, (1-at)/windowFall)), 2)
	}
	binHz, scale := rateHz/2/float64(bins), 0.25/float64(bins)/floats.Dot(s.window, s.window)
	for k := 1; k < bins; k++ {
		angle := math.Pi * float64(k) / float64(bins)
		tilt, slope := float64(k)*binHz/tiltHz, 2*math.Sin(angle/2)
		s.twiddle[k] = -1i * cmplx.Rect(1, -angle)
		s.weight[k] = float32(scale * tilt / (slope * slope))
		s.hiss[k] = float32(hissPerHz * binHz * tilt)
	}
	for b, hz := range edgesHz {
		s.edges[b] = min(bins, int(math.Ceil(hz/binHz)))
	}
	return s
}

// transform uses gonum's power-of-two FFTs, which take a quarter of the time of its general one.
func (s *spectrum) transform() {
	window, recent := s.window, s.recent[:len(s.window)]
	for i := 1; i < len(window); i += 2 {
		s.packed[i>>1] = complex(window[i-1]*recent[i-1], window[i]*recent[i])
	}
	clear(s.packed[len(window)/2:])
	if bits.TrailingZeros(uint(len(s.packed)))%2 == 0 {
		fourier.CoefficientsRadix4(s.packed)
	} else {
		fourier.CoefficientsRadix2(s.packed)
	}
}

// advance drops the n oldest samples and returns the room for the new ones.
func (s *spectrum) advance(n int) []float64 {
	return s.recent[copy(s.recent, s.recent[n:]):]
}

// measure fills in each band's power, and its novelty: the log of the mean ratio of its bins to their own recent
// past. The ratio lets a stroke show between the ringing partials of a cymbal.
func (s *spectrum) measure(f *frame, maskPerBand, adapt float32) {
	s.transform()
	for b := range len(s.edges) - 1 {
		from, to := s.edges[b], s.edges[b+1]
		f.power[lowBands+b], f.novelty[lowBands+b] = 0, 0
		if from == to {
			continue
		}
		bins, weight, hiss, expected := s.packed[from:to], s.weight[from:to], s.hiss[from:to], s.expected[from:to]
		mask := maskPerBand / float32(len(bins))
		var power, ratio float32
		for k, bin := range bins {
			mirror := cmplx.Conj(s.packed[len(s.packed)-from-k])
			p := float32(squared(bin+mirror+s.twiddle[from+k]*(bin-mirror))+tiny)*weight[k] + hiss[k]
			power += p
			ratio += (p + mask) / (expected[k] + mask)
			expected[k] += adapt * (p - expected[k])
		}
		f.power[lowBands+b], f.novelty[lowBands+b] = power, log2(ratio/float32(len(bins)))
	}
}

func squared(c complex128) float64 { return real(c)*real(c) + imag(c)*imag(c) }

// log2 is within 0.01 of the true value, for positive normal x.
func log2(x float32) float32 {
	word := int32(math.Float32bits(x))
	fraction := float32(word&(1<<23-1)) / (1 << 23)
	return float32(word>>23-127) + fraction + 0.3466*fraction*(1-fraction)
}
