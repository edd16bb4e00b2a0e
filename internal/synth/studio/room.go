package studio

import (
	"math"
	"slices"
)

// record passes sound through a random room, microphone and converter.
func (s *Studio) record(d dice, sound []float32, empty bool) {
	distant := !empty && d.chance(0.27) // a laptop across the room has every flaw at once
	if distant || d.chance(0.4) {
		s.reverberate(d, sound)
	}
	if distant || d.chance(0.25) {
		s.filter(sound, d.scale(50, 300), true)
	}
	if distant || d.chance(0.3) {
		hz := d.scale(4000, 16000)
		for range 1 + d.IntN(3) {
			s.filter(sound, hz, false)
		}
	}
	normalise(sound, 1)
	if d.chance(0.2) {
		s.compress(d, sound)
	}
	if distant {
		s.addNoise(d, sound, d.between(-55, -34), false)
	} else if d.chance(0.45) || empty && d.chance(0.5) {
		s.addNoise(d, sound, d.between(-80, -40), false)
	}
	if d.chance(0.1) || empty && d.chance(0.45) {
		s.addNoise(d, sound, d.between(-55, -25), true)
	}
	if d.chance(0.1) || empty && d.chance(0.4) {
		s.addHum(d, sound, d.between(-65, -30))
	}
	peakDB, steps := d.between(-46, 0), 32768.0
	switch {
	case d.chance(0.08):
		peakDB = d.between(0, 20)
	case d.chance(0.06):
		peakDB, steps = d.between(-12, 0), 128
	}
	normalise(sound, amplitude(peakDB)*steps)
	for i, x := range sound {
		sound[i] = float32(math.RoundToEven(max(-steps, min(steps, float64(x)))) / steps)
	}
}

// reverberate adds early reflections and a tail from damped combs and all-passes.
func (s *Studio) reverberate(d dice, sound []float32) {
	wet := make([]float32, len(sound))
	size, decay60, damping := d.scale(0.012, 0.045), d.scale(0.2, 1.6), float32(d.between(0.1, 0.6))
	for range 6 {
		delay := size * d.between(0.7, 1.3)
		line, feedback := make([]float32, int(delay*s.rateHz)), float32(amplitude(-60*delay/decay60))
		var low float32
		for from := 0; from < len(sound); from += len(line) {
			for i, x := range sound[from:min(len(sound), from+len(line))] {
				wet[from+i] += line[i]
				low = damping*low + (1-damping)*line[i]
				line[i] = x + feedback*low + 1e-15
			}
		}
	}
	for range 2 + d.IntN(3) {
		line := make([]float32, int(d.between(0.002, 0.013)*s.rateHz))
		for from := 0; from < len(wet); from += len(line) {
			for i, x := range wet[from:min(len(wet), from+len(line))] {
				in := x + 0.6*line[i]
				wet[from+i], line[i] = line[i]-0.6*in, in
			}
		}
	}
	dry := slices.Clone(sound)
	for range d.IntN(5) {
		mix(sound[int(d.scale(0.002, 0.035)*s.rateHz):], dry, amplitude(d.between(-24, -7)))
	}
	mix(sound, wet, amplitude(d.between(-32, -9)))
}

// filter is a second-order Butterworth high-pass or low-pass.
func (s *Studio) filter(sound []float32, hz float64, highPass bool) {
	if hz > 0.45*s.rateHz {
		return
	}
	g := math.Tan(math.Pi * hz / s.rateHz)
	scale := 1 / (1 + g*(g+math.Sqrt2))
	var s1, s2 float64
	for i, x := range sound {
		high := (float64(x) + 1e-15 - (g+math.Sqrt2)*s1 - s2) * scale
		band := g*high + s1
		low := g*band + s2
		s1, s2 = band+g*high, low+g*band
		if sound[i] = float32(low); highPass {
			sound[i] = float32(high + 1e-15)
		}
	}
}

// compress ducks loud strokes, so that their tails swell afterwards.
func (s *Studio) compress(d dice, sound []float32) {
	knee, attack, release := d.scale(0.05, 0.4), 1/(d.scale(0.001, 0.02)*s.rateHz), 1/(d.scale(0.04, 0.3)*s.rateHz)
	level := 0.0
	for i, x := range sound {
		gap := math.Abs(float64(x)) - level
		level += max(gap*attack, gap*release)
		sound[i] = x * float32(knee/(knee+level))
	}
	normalise(sound, 1)
}

// addNoise adds steady noise between white and brown, or only its rumble, at a power of dB.
func (s *Studio) addNoise(d dice, sound []float32, dB float64, rumble bool) {
	noise := make([]float32, len(sound))
	tilt := d.between(0, 1)
	var gains, keep, state [5]float64
	for k := range gains {
		hz := 20 * math.Pow(5, float64(k))
		keep[k] = math.Exp(-2 * math.Pi * hz / s.rateHz)
		gains[k] = (1 - keep[k]) * math.Pow(hz, -tilt) * d.scale(0.5, 2)
	}
	for i := range noise {
		white, sum := d.NormFloat64(), 0.0
		for k := range state {
			state[k] = keep[k]*state[k] + gains[k]*white
			sum += state[k]
		}
		noise[i] = float32(sum)
	}
	if rumble { // ventilation and traffic swell and fade by chance, because their band is narrow
		hz := d.scale(40, 800)
		for range 1 + d.IntN(3) {
			s.filter(noise, hz, false)
		}
	}
	if d.chance(0.4) { // the microphone colours the noise too
		s.filter(noise, d.scale(40, 400), true)
	}
	if d.chance(0.3) {
		s.filter(noise, d.scale(2000, 12000), false)
	}
	power := 0.0
	for _, x := range noise {
		power += float64(x * x)
	}
	mix(sound, noise, amplitude(dB)/math.Sqrt(power/float64(len(noise))))
}

// addHum adds mains hum, from smooth to buzzing.
func (s *Studio) addHum(d dice, sound []float32, dB float64) {
	var cycle [4096]float64
	fall, scatter, stride := d.between(0.3, 2), 2*math.Pi*float64(d.IntN(2)), 1+d.IntN(2)
	for k, last := 1, int(d.scale(2, 60)); k <= last; k += stride {
		size, phase := amplitude(dB)*math.Pow(float64(k), -fall), scatter*d.Float64()
		for i := range cycle {
			cycle[i] += size * math.Sin(2*math.Pi*float64(k*i)/float64(len(cycle))+phase)
		}
	}
	step := (50 + 10*float64(d.IntN(2)) + d.between(-0.2, 0.2)) * float64(len(cycle)) / s.rateHz
	for i := range sound {
		sound[i] += float32(cycle[int(float64(i)*step)%len(cycle)])
	}
}
