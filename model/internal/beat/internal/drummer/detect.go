package drummer

import (
	"cmp"
	"math"
	"slices"
)

type drum int

const (
	kick drum = iota
	snare
	cymbal // hi-hat or ride, by hand
	pedal  // hi-hat, by foot
	tom
	crash
	drums
)

// levels is the amplitude in the low, middle and high bands.
type levels [3]float64

// ranges holds the least and the greatest levels of each drum, over kits, rooms and microphones.
var ranges = [drums][2]levels{
	kick:   {{0.15, 0.01, 0.005}, {1, 0.4, 0.2}},
	snare:  {{0.03, 0.4, 0.05}, {0.9, 1, 0.8}},
	cymbal: {{0.001, 0.002, 0.08}, {0.01, 0.1, 0.7}},
	pedal:  {{0.001, 0.002, 0.04}, {0.01, 0.05, 0.3}},
	tom:    {{0.2, 0.2, 0.02}, {1, 0.9, 0.3}},
	crash:  {{0.002, 0.02, 0.2}, {0.05, 0.3, 0.7}},
}

// sideStick is the range of a snare that is played on its rim.
var sideStick = [2]levels{{0.002, 0.08, 0.1}, {0.05, 0.5, 0.7}}

// detect returns what a detector reports of the notes, on a random kit: strokes close together are one hit, a few
// hits are missed or made up, and each level is relative to the loudest of late.
func (d dice) detect(notes []note, timbre bool) (hits []Hit) {
	const together, halfLife = 0.05, 4.0         // seconds
	const leastShare = 0.05                      // of the loudest hit, up to which an empty band is not scaled
	unsteadiness := [4]float64{0.5, 1.3, 1, 0.7} // of strength and the bands
	slices.SortStableFunc(notes, func(a, b note) int { return cmp.Compare(a.at, b.at) })
	kit, touch, noise, faults := d.kit(), d.between(1, 2.5), d.between(0.05, 0.55), 0.0
	if slices.ContainsFunc(notes, func(n note) bool { return n.drum != snare }) {
		faults = pick(d, 0, 0.01, 0.04, 0.12)
	} else {
		noise /= 12 // a metronome
	}
	curve := d.between(0.45, 0.9) // the detector reports about the root of a band's level, and less for a doubtful drum
	curves := [4]float64{1, curve, curve, curve}
	var loudest [4]float64
	before := 0.0
	report := func(at float64, power levels) {
		var relative [4]float32
		whole := power[0] + power[1] + power[2]
		for i, p := range [4]float64{whole, power[0], power[1], power[2]} {
			level := math.Sqrt(p) * d.around(1, noise*unsteadiness[i])
			loudest[i] = max(level, loudest[i]*math.Exp2((before-at)/halfLife), leastShare*loudest[0])
			if timbre {
				relative[i] = float32(math.Pow(level/loudest[i], curves[i]))
			}
		}
		hits, before = append(hits, Hit{at, relative[0], [3]float32(relative[1:])}), at
	}
	for len(notes) > 0 {
		at, hardest, power := notes[0].at, 0.0, levels{}
		for ; len(notes) > 0 && notes[0].at < at+together; notes = notes[1:] {
			hardest = max(hardest, notes[0].velocity)
			force := math.Pow(notes[0].velocity, 2*touch)
			for band, level := range kit[notes[0].drum] {
				power[band] += level * level * force
			}
		}
		if !d.chance(2 * faults * (1 - hardest)) {
			report(at, power)
		}
		if echo := at + d.between(together, 0.2); d.chance(faults/3) && len(notes) > 0 && echo < notes[0].at-together {
			report(echo, levels{1e-4, 1e-4, 1e-4})
		}
	}
	return hits
}

// kit draws each drum's levels. Now and then two limbs swap drums, as in hand percussion, so that timbre stays a hint.
func (d dice) kit() (kit [drums]levels) {
	for i, span := range ranges {
		if drum(i) == snare && d.chance(0.2) {
			span = sideStick
		}
		for band, least := range span[0] {
			kit[i][band] = least * math.Pow(span[1][band]/least, math.Sqrt(d.Float64()))
		}
	}
	if a, b := d.IntN(int(drums)), d.IntN(int(drums)); d.chance(0.2) {
		kit[a], kit[b] = kit[b], kit[a]
	}
	return kit
}
