// Package studio synthesises random drummers on random kits in random rooms, with the time of every stroke.
package studio

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// textureShares is the share of frequencies that sound in each set of textures.
var textureShares = [...]float64{1, 0.15, 0.04, 0.012}

// Studio makes scenes at one sample rate.
type Studio struct {
	rateHz   float64
	textures [len(textureShares)][zones][]float32
}

// NewStudio prepares the textures that all its scenes share.
func NewStudio(rateHz int) *Studio {
	s := &Studio{rateHz: float64(rateHz)}
	d, fft := dice{rand.New(rand.NewPCG(uint64(rateHz), 0))}, fourier.NewFFT(textureLength)
	for metal, share := range textureShares {
		for zone := range zones {
			s.textures[metal][zone] = newTexture(d, fft, s.rateHz, zone, share)
		}
	}
	return s
}

// Stroke is one contact of a stick or pedal.
type Stroke struct {
	Seconds float64
	Drum    Drum
	DB      float64 // relative to a full stroke on the same instrument
}

// Scene is a recording and its strokes, in order.
type Scene struct {
	Sound   []float32
	Strokes []Stroke
}

// part is what one instrument plays.
type part struct {
	voice   voice
	dB      float64
	density float64 // share of the grid's steps
	ghosts  float64 // share of its strokes
	hat     bool    // cut short by the next stroke on the hi-hat
}

func (d dice) band() []part {
	if d.chance(0.05) {
		return []part{{voice: d.block(), density: d.between(0.6, 1)}}
	}
	if d.chance(0.09) {
		return []part{{voice: d.beep(), density: d.between(0.6, 1)}}
	}
	parts := []part{
		{voice: d.boomy(d.kick()), dB: d.between(-8, 0), density: d.between(0.1, 0.4), ghosts: 0.1},
		{voice: d.boomy(d.snare()), dB: d.between(-6, 0), density: d.between(0.1, 0.5), ghosts: d.between(0, 0.7)},
	}
	add := func(p float64, extra part) {
		if d.chance(p) {
			parts = append(parts, extra)
		}
	}
	add(0.7, part{d.closedHat(), d.between(-28, -6), d.between(0.2, 0.9), d.between(0, 0.5), true})
	add(0.4, part{d.openHat(), d.between(-22, -5), d.scale(0.04, 0.6), 0.1, true})
	add(0.45, part{d.ride(), d.between(-26, -8), d.between(0.25, 0.9), 0.1, false})
	add(0.4, part{d.crash(), d.between(-15, -2), d.scale(0.015, 0.08), 0, false})
	add(0.4, part{d.boomy(d.tom()), d.between(-8, 0), d.scale(0.03, 0.3), 0.2, false})
	add(0.2, part{d.block(), d.between(-18, -3), d.scale(0.05, 0.3), 0.2, false})
	return parts
}

// Scene returns the same recording for the same seed. A few have no drummer at all. Unless toneHz is zero,
// bursts of that pitch sound as well, and do not count as strokes.
func (s *Studio) Scene(seed uint64, seconds, toneHz float64) Scene {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	scene := Scene{Sound: make([]float32, int(seconds*s.rateHz))}
	empty := d.chance(0.1)
	if !empty {
		s.perform(d, &scene, seconds)
		s.addCreaks(d, scene.Sound)
	}
	if toneHz > 0 {
		s.addBursts(d, &scene, toneHz)
	}
	s.record(d, scene.Sound, empty)
	return scene
}

func (s *Studio) perform(d dice, scene *Scene, seconds float64) {
	step, looseness := d.scale(0.075, 0.35), d.scale(0.001, 0.016)
	parts := d.band()
	if len(parts) == 1 { // a metronome
		step = d.scale(0.18, 1)
	}
	start, end := d.between(0.03, 0.6), seconds-max(0.05, d.between(-3, 1.5))
	softest := d.between(-42, -22)
	preEcho := d.chance(0.2)
	hats := make([]float32, len(scene.Sound))
	type note struct {
		Stroke
		part  part
		sound []float32
	}
	var notes []note
	for _, p := range parts {
		takes := [][]float32{s.render(d, p.voice), s.render(d, p.voice)}
		bounces := p.ghosts * d.between(0, 0.6)
		for at := start; at < end; at += step {
			if !d.chance(p.density) {
				continue
			}
			stroke := Stroke{max(0.02, at+looseness*d.NormFloat64()), p.voice.drum, -math.Abs(4 * d.NormFloat64())}
			if d.chance(p.ghosts) {
				stroke.DB = d.between(softest-p.dB/2, -6)
			}
			notes = append(notes, note{stroke, p, takes[d.IntN(2)]})
			for gap := d.between(0.035, max(0.07, step/2)); p.voice.drum != Cymbal && d.chance(bounces); {
				stroke.Seconds, stroke.DB = stroke.Seconds+gap, max(softest, min(0, stroke.DB+d.between(-7, 4)))
				notes = append(notes, note{stroke, p, takes[d.IntN(2)]})
			}
		}
	}
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.Seconds, b.Seconds) })
	for _, n := range notes {
		at, gain, track := int(n.Seconds*s.rateHz), amplitude(n.DB+n.part.dB), scene.Sound
		if at >= len(track) {
			break
		}
		if n.part.hat {
			track = hats
			s.choke(hats[at:], d.scale(0.005, 0.05))
		}
		mix(track[at:], n.sound, gain)
		if preEcho { // lossy codecs smear a stroke backwards
			level := float32(gain * amplitude(d.between(-50, -22)))
			smear := n.sound[:min(at, len(n.sound), int(d.between(0.003, 0.02)*s.rateHz))]
			for i, x := range smear {
				track[at-1-i] += level * x * (1 - float32(i)/float32(len(smear)))
			}
		}
		scene.Strokes = append(scene.Strokes, n.Stroke)
	}
	mix(scene.Sound, hats, 1)
}

func (s *Studio) choke(sound []float32, decay float64) {
	level, fall := float32(1), float32(math.Exp(-1/(decay*s.rateHz)))
	fading := min(len(sound), int(10*decay*s.rateHz))
	for i := range fading {
		sound[i], level = sound[i]*level, level*fall
	}
	clear(sound[fading:])
}

func (s *Studio) addCreaks(d dice, sound []float32) {
	for range d.IntN(2) {
		creak, dB := s.render(d, d.creak()), d.between(-62, -36)
		for range d.IntN(10) {
			from := int(s.rateHz) // after the first strokes, which show how faint a creak is
			mix(sound[from+d.IntN(len(sound)-from):], creak, amplitude(dB+2*d.NormFloat64()))
		}
	}
}

// addBursts adds a tone under a Gaussian envelope, near many strokes and now and then between them.
func (s *Studio) addBursts(d dice, scene *Scene, hz float64) {
	const sigma = 0.002
	burst := make([]float32, int(8*sigma*s.rateHz))
	for i := range burst {
		t := float64(i)/s.rateHz - 4*sigma
		burst[i] = float32(math.Exp(-t*t/(2*sigma*sigma)) * math.Sin(2*math.Pi*hz*t))
	}
	gain := amplitude(d.between(-20, 15))
	add := func(seconds float64) {
		mix(scene.Sound[max(0, min(len(scene.Sound), int(seconds*s.rateHz))):], burst, gain)
	}
	for _, stroke := range scene.Strokes {
		if d.chance(0.4) {
			add(stroke.Seconds - 4*sigma + 0.01*d.NormFloat64())
		}
	}
	for range 12 {
		add(d.between(0, float64(len(scene.Sound))/s.rateHz))
	}
}

func mix(into, sound []float32, gain float64) {
	for i, x := range sound[:min(len(sound), len(into))] {
		into[i] += float32(gain) * x
	}
}
