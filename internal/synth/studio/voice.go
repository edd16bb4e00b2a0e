package studio

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
)

const (
	textureLength = 1 << 16
	zones         = 11
)

// zoneHz is the centre of one of the overlapping frequency zones that noisy sounds are built from.
func zoneHz(zone float64) float64 { return 120 * math.Pow(1.65, zone) }

// dice draws the settings of a scene.
type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// scale draws evenly on a log scale.
func (d dice) scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d dice) chance(p float64) bool { return d.Float64() < p }

func amplitude(dB float64) float64 { return math.Pow(10, dB/20) }

// newTexture returns a loop of unit power in one zone, in which the given share of frequencies sound: all of them
// for noise, few for metal.
func newTexture(d dice, fft *fourier.FFT, rateHz float64, zone int, share float64) []float32 {
	bins := make([]complex128, textureLength/2+1)
	power := 1e-9
	for k := 1; k < textureLength/2; k++ {
		away := math.Log(float64(k)*rateHz/textureLength/zoneHz(float64(zone))) / math.Log(1.65)
		if math.Abs(away) < 1 && d.chance(share) {
			size := math.Cos(away*math.Pi/2) * d.ExpFloat64()
			bins[k] = cmplx.Rect(size, d.between(0, 2*math.Pi))
			power += 2 * size * size
		}
	}
	texture := make([]float32, textureLength)
	for i, x := range fft.Sequence(nil, bins) {
		texture[i] = float32(x / math.Sqrt(power))
	}
	return texture
}

// wash is a burst of noise or of metallic partials. Times are in seconds.
type wash struct {
	dB            float64
	centreHz      float64
	below, above  float64 // fall on either side of the centre, in dB an octave
	attack, decay float64
	damping       float64 // how much faster high zones die
	metal         int     // which textures, from 0 for noise
	rattle        float64 // depth of random swells
	rattleTime    float64
	clashes       float64        // times a second that loose plates touch again
	colour        [zones]float64 // dB
}

// mode is a decaying sine whose pitch falls from (1+bend) times hz.
type mode struct{ dB, hz, bend, bendTime, attack, decay float64 }

// voice is one drum.
type voice struct {
	drum   Drum
	washes []wash
	modes  []mode
	smooth float64 // power of a half sine that shapes such a sound instead
	cutAt  float64 // seconds after which an electronic sound is switched off, if at all
}

// render returns one stroke with a peak of 1. No two are quite alike.
func (s *Studio) render(d dice, v voice) []float32 {
	longest := 0.0
	for _, w := range v.washes {
		longest = max(longest, w.attack+w.decay)
	}
	for _, m := range v.modes {
		longest = max(longest, m.attack+m.decay)
	}
	seconds := min(3, 9*longest+0.003)
	if v.cutAt > 0 {
		seconds = v.cutAt
	}
	sound := make([]float32, int(seconds*s.rateHz)+2)
	for _, w := range v.washes {
		s.addWash(d, sound, w)
	}
	for _, m := range v.modes {
		s.addMode(sound, m)
	}
	for i, n := 0, len(sound)/4; i < n && v.cutAt == 0; i++ {
		sound[len(sound)-1-i] *= float32(i) / float32(n)
	}
	for i := 0; i < len(sound) && v.smooth > 0; i++ {
		sound[i] *= float32(math.Pow(math.Sin(math.Pi*float64(i)/float64(len(sound))), v.smooth))
	}
	normalise(sound, 1)
	return sound
}

func (s *Studio) addWash(d dice, sound []float32, w wash) {
	step := max(1, int(w.rattleTime*s.rateHz))
	swells := make([]float32, len(sound)/step+2)
	for i := range swells {
		swells[i] = float32(math.Exp(w.rattle * d.NormFloat64()))
	}
	sum := make([]float32, min(len(sound), int(9*(w.attack+w.decay)*s.rateHz)))
	clashes := s.clashes(d, w, len(sum))
	for zone, texture := range s.textures[w.metal] {
		octaves := math.Log2(zoneHz(float64(zone)) / w.centreHz)
		dB := w.colour[zone] + d.NormFloat64() + min(octaves*w.below, -octaves*w.above)
		if dB < -55 {
			continue
		}
		decay := w.decay * math.Exp2(-w.damping*max(octaves, -1))
		fall, rise := float32(math.Exp(-1/(decay*s.rateHz))), float32(math.Exp(-1/(w.attack*s.rateHz)))
		level, lack, from := float32(amplitude(dB+w.dB)), float32(1), d.IntN(textureLength)
		var extra float32
		i, end := 0, min(len(sum), int(10*decay*s.rateHz))
		for _, c := range clashes {
			for ; i < min(c.at, end); i++ {
				sum[i] += level * (1 - lack + extra) * texture[(from+i)&(textureLength-1)]
				level, lack, extra = level*fall, lack*rise+1e-9, extra*c.fall+1e-9
			}
			extra += c.size * float32(d.between(0.6, 1.4)*min(3, math.Pow(zoneHz(float64(zone))/c.aboveHz, 2.5)))
		}
	}
	for k := 0; k*step < len(sum); k++ {
		slope := (swells[k+1] - swells[k]) / float32(step)
		for i, x := range sum[k*step : min(len(sum), (k+1)*step)] {
			sound[k*step+i] += x * (swells[k] + slope*float32(i))
		}
	}
}

// clash is a sudden brightening of a cymbal that nobody struck.
type clash struct {
	at         int
	aboveHz    float64
	size, fall float32 // relative to the ringing; a sample, up to this clash
}

// clashes draws those of one stroke, and a last one that marks its end.
func (s *Studio) clashes(d dice, w wash, length int) (all []clash) {
	fall := float32(math.Exp(-1 / (d.scale(0.008, 0.04) * s.rateHz)))
	for at := 0.04; w.clashes > 0; {
		if at += d.ExpFloat64() / w.clashes; at*s.rateHz >= float64(length) {
			break
		}
		all = append(all, clash{int(at * s.rateHz), d.scale(8000, 15000), float32(d.scale(0.3, 1.6)), fall})
	}
	return append(all, clash{at: length, aboveHz: 1, fall: fall})
}

func (s *Studio) addMode(sound []float32, m mode) {
	if m.hz*(1+m.bend) > 0.45*s.rateHz {
		return
	}
	fall, rise := math.Exp(-1/(m.decay*s.rateHz)), math.Exp(-1/(m.attack*s.rateHz))
	phasor, turn, lack := complex(amplitude(m.dB), 0), complex128(0), 1.0
	for i := range min(len(sound), int(9*(m.attack+m.decay)*s.rateHz)) {
		if i%32 == 0 {
			hz := m.hz * (1 + m.bend*math.Exp(-float64(i)/s.rateHz/(m.bendTime+1e-9)))
			turn = cmplx.Rect(fall, 2*math.Pi*hz/s.rateHz)
		}
		sound[i] += float32(imag(phasor) * (1 - lack))
		phasor, lack = phasor*turn, lack*rise+1e-12
	}
}

// normalise scales sound to the given peak.
func normalise(sound []float32, peak float64) {
	most := float32(1e-12)
	for _, x := range sound {
		if x > most || -x > most {
			most = max(x, -x)
		}
	}
	gain := float32(peak) / most
	for i := range sound {
		sound[i] *= gain
	}
}
