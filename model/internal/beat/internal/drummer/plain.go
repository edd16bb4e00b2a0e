package drummer

import (
	"math"
	"slices"
)

// scatter is strokes at random times: memoryless, or with gaps spread evenly over a wide range.
func (d dice) scatter(seconds float64) (notes []note) {
	meanGap, memoryless := d.around(0.22, 0.85), d.chance(0.75)
	for at := 1.0; at < seconds; {
		notes = append(notes, note{at, drum(d.IntN(int(drums))), d.between(0.3, 1)})
		if memoryless {
			at += 0.05 + meanGap*d.ExpFloat64()
		} else {
			at += 0.05 + meanGap*d.between(0.1, 1.9)
		}
	}
	return notes
}

// click is one stroke a beat, now and then with one missing or one too many.
func (d dice) click(seconds float64) score {
	s := d.oneDrum(38 * math.Pow(250.0/38, d.Float64()))
	slips := pick(d, 0, 0, 0.02)
	for beat := 0.0; beat < seconds*s.bpm/60; beat++ {
		if !d.chance(slips) {
			s.notes = append(s.notes, note{beat, snare, 1})
		}
		if d.chance(slips) {
			s.notes = append(s.notes, note{beat + d.Float64(), snare, 1})
		}
	}
	return s
}

func (d dice) oneDrum(bpm float64) score {
	return score{bpm: bpm, looseness: pick(d, 0, 0.003, 0.01, 0.014), timbre: d.chance(0.3)}
}

// loop is a random pattern of strokes and rests on one drum. Its beat is the group of steps that is easiest to tap,
// and falls on the first step unless another place has more strokes.
func (d dice) loop(seconds float64) score {
	length := pick(d, 3, 4, 5, 5, 6, 6, 7, 8, 8, 8, 10, 10, 12, 12, 16)
	steps, step := d.pattern(length), d.between(0.11, 0.45)
	if d.chance(0.2) {
		step = d.between(0.45, 1.1)
	}
	group := 2
	switch {
	case step > 0.38:
		group = 1
	case length%3 == 0 && (step < 0.18 && length%4 != 0 || step < 0.26 && length == 3):
		group = 3
	case step < 0.18:
		group = 4
	}
	strokes := make([]int, group)
	for i := range group * len(steps) {
		strokes[(steps[i%len(steps)]+i/len(steps)*length)%group]++
	}
	lead := group - slices.Index(strokes, slices.Max(strokes))
	s := d.oneDrum(60 / step / float64(group))
	for start := 0; float64(start)*step < seconds; start += length {
		for _, i := range steps {
			s.notes = append(s.notes, note{float64(lead+start+i) / float64(group), snare, 1})
		}
	}
	return s
}

// pattern returns the steps that are struck. They are not evenly spaced, and fit no coarser grid.
func (d dice) pattern(length int) []int {
	for {
		steps, grid, density := []int{0}, length, d.between(0.25, 0.65)
		for i := 1; i < length; i++ {
			if d.chance(density) {
				steps = append(steps, i)
				for rest := i; rest > 0; {
					grid, rest = rest, grid%rest
				}
			}
		}
		if grid == 1 && len(steps) < length {
			return steps
		}
	}
}
