package drummer

import (
	"math"
	"slices"
	"strings"
)

// groove is a style's pattern on the whole kit, with variations, ghost notes and fills.
func (d dice) groove(seconds float64) score {
	st := d.style()
	s := score{bpm: max(48, min(230, d.around(st.bpm, st.spread))), looseness: min(0.022, d.around(0.011, 0.35)), timbre: d.chance(0.65)}
	lilt := 0.04 * d.NormFloat64()
	if d.chance(st.swung) {
		lilt = d.between(0.1, 0.38)
	}
	var (
		freedom = pick(d, 0, 0.05, 0.15, 0.3, 0.5, 0.8)
		fills   = pick(d, 0, 0.2, 0.5, 0.9)
		graces  = pick(d, 0, 0, 0.05, 0.2)
		phrase  = pick(d, 2, 4, 4, 8)
		parts   = d.arrange(st, s.bpm)
		beats   = len(parts[0].line) / st.steps
	)
	feel := make([]float64, st.steps) // beats by which each step is pushed or laid back
	for step := 1; step < st.steps; step++ {
		feel[step] = 0.015 * d.NormFloat64()
	}
	for bar := 0; float64(bar*beats) < seconds*s.bpm/60; bar++ {
		start, end := float64(bar*beats), float64((bar+1)*beats)
		if bar%phrase == phrase-1 && d.chance(fills) {
			from := max(start, end-pick(d, 1.0, 1, 2, 2, 4, 4))
			s.notes = append(s.notes, d.fill(from, end, st.steps, s.bpm)...)
			end = from
		}
		for _, p := range parts {
			for step := range beats * st.steps {
				velocity := p.velocities[(bar*beats*st.steps+step)%len(p.velocities)]
				if d.chance(freedom) {
					velocity = d.velocity(p.line[(bar*beats*st.steps+step)%len(p.line)], p.busy)
				}
				if at := start + place(step, st.steps, lilt) + feel[step%st.steps]; velocity > 0 && at < end && !d.chance(freedom/5) {
					s.notes = append(s.notes, note{at, p.drum, velocity * p.level * d.around(1, 0.13)})
					if p.drum == snare && at > 1 && d.chance(graces) {
						s.notes = append(s.notes, note{at - d.between(0.03, 0.09)*s.bpm/60, snare, 0.45})
					}
				}
			}
		}
		if bar%phrase == phrase-1 && d.chance(freedom/2) {
			copy(parts[:1+d.IntN(len(parts))], d.arrange(st, s.bpm))
		}
	}
	s.notes = append(s.notes, note{0, kick, 1})
	if d.chance(0.35) { // the listener comes in late, or the drummer with a pickup
		from := d.between(0, 2*float64(beats))
		s.notes = slices.DeleteFunc(s.notes, func(n note) bool { return n.at < from })
	}
	return s
}

// place returns a step's time in beats. Lilt, a share of a step, delays every second sixteenth, or half as much
// the last of three triplets.
func place(step, perBeat int, lilt float64) float64 {
	at := float64(step)
	switch {
	case perBeat == 3 && step%3 == 2:
		at += lilt / 2
	case perBeat != 3 && step%2 == 1:
		at += lilt
	}
	return at / float64(perBeat)
}

// part is what one limb plays.
type part struct {
	drum       drum
	line       string
	busy       float64 // factor on the line's chances
	level      float64
	velocities []float64 // the usual way to play the line
}

// arrange chooses a line for each limb, the kick first. Faster playing has fewer notes.
func (d dice) arrange(st style, bpm float64) (parts []part) {
	uneven, quirks := d.between(0, 0.2), pick(d, 0, 0, 0.1, 0.25)
	add := func(drum drum, lines string, busy, level float64) {
		p := part{drum: drum, line: pick(d, strings.Fields(lines)...), busy: busy * st.bpm / bpm, level: level}
		for range pick(d, 1, 1, 2) {
			for step := range len(p.line) {
				p.velocities = append(p.velocities, d.velocity(p.line[step], p.busy)*d.around(1, uneven))
			}
		}
		for i, velocity := range p.velocities { // no drummer keeps to the book
			if velocity > 0 && len(p.velocities) > 2*st.steps && d.chance(quirks) {
				to := (i + len(p.velocities) + pick(d, -2, -1, -1, 1, 2)) % len(p.velocities)
				p.velocities[i], p.velocities[to] = p.velocities[to], velocity
			}
		}
		parts = append(parts, p)
	}
	add(kick, st.kick, d.around(1, 0.4), 1)
	add(snare, st.snare, d.around(1, 0.5), pick(d, 1, 1, 1, 0.7))
	add(cymbal, st.cymbal, 1, d.around(1, 0.15))
	if fastest := 60 / bpm / float64(st.steps); fastest < 0.125 && !strings.Contains(parts[2].line, ".") {
		add(cymbal, st.cymbal, 1, 1) // a second try for a line that one hand can play
		parts = slices.Delete(parts, 2, 3)
	}
	if d.chance(0.6) {
		add(pedal, st.pedal, 1, 1)
	}
	if d.chance(st.ghosted) {
		add(snare, ghosts[st.steps], d.between(0.3, 2), d.between(0.35, 0.6))
	}
	if d.chance(0.2) {
		add(tom, ghosts[st.steps], d.between(0.1, 0.6), 0.9)
	}
	return parts
}

func (d dice) velocity(mark byte, busy float64) float64 {
	switch {
	case mark == 'X':
		return 1
	case mark == 'x':
		return 0.8
	case mark == 'o':
		return 0.55
	case mark != '.' && d.chance(busy*float64(mark-'0')/10):
		return d.between(0.65, 1)
	}
	return 0
}

// fill runs over the snare and toms between two beats, and mostly ends in a crash.
func (d dice) fill(from, to float64, perBeat int, bpm float64) (notes []note) {
	rate := float64(pick(d, perBeat, perBeat, perBeat, perBeat, 3, 4, 5, 6, 6, 2*perBeat))
	if 60/bpm/rate < 0.06 {
		rate = math.Ceil(rate / 2)
	}
	density, rush, slop := d.between(0.6, 1.1), 0.08*d.NormFloat64(), d.between(0, 0.05)
	for step := 0.0; step < (to-from)*rate; step++ {
		if d.chance(density) {
			at := from + step/rate + rush*math.Sqrt(step/rate) + slop*d.NormFloat64()
			notes = append(notes, note{max(0, at), pick(d, snare, snare, tom, tom, kick), d.between(0.55, 1)})
		}
	}
	if d.chance(0.7) {
		notes = append(notes, note{to, crash, 1}, note{to, kick, 1})
	}
	return notes
}
