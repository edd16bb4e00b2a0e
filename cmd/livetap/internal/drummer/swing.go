package drummer

import (
	"math"
)

// aimMS is about how closely a drummer hits a point of the grid.
const aimMS = 20

// Swing is a grid of four points a beat, on which pairs of notes may be uneven.
// Triplets are eighths with a Share of 2/3.
type Swing struct {
	Share      float64 // of the first note in its pair: 0.5 is straight
	Sixteenths bool    // the pairs are of sixteenths, not of eighths
}

// Points lists where in a beat the grid lies, from 0 to 1.
func (s Swing) Points() [5]float64 {
	if s.Sixteenths {
		return [...]float64{0, s.Share / 2, 0.5, 0.5 + s.Share/2, 1}
	}
	return [...]float64{0, s.Share / 2, s.Share, 0.5 + s.Share/2, 1}
}

func (s Swing) nearest(place float64) float64 {
	beat := math.Floor(place)
	best := beat
	for _, point := range s.Points() {
		if math.Abs(beat+point-place) < math.Abs(best-place) {
			best = beat + point
		}
	}
	return best
}

// agreement is 1 if every stroke lies on the grid, but for its drum's habit. So a
// snare that is always late is not taken for swing.
func (s Swing) agreement(strokes []Stroke, beatMS float64) float64 {
	lateMS := func(stroke Stroke) float64 { return (stroke.Place - s.nearest(stroke.Place)) * beatMS }
	habits, _ := habitsOf(strokes, lateMS)
	var sum float64
	for _, stroke := range strokes {
		sum += bell((lateMS(stroke) - habits[stroke.Drum]) / aimMS)
	}
	return sum / float64(len(strokes))
}

// chance is the agreement of strokes at random times.
func (s Swing) chance(beatMS float64) (share float64) {
	points := s.Points()
	for i, point := range points[1:] {
		share += math.Erf((point-points[i])*beatMS/2/aimMS/math.Sqrt2) * aimMS * math.Sqrt(2*math.Pi) / beatMS
	}
	return share
}

// bestSwing prefers straight notes to swung ones, and eighths to sixteenths, unless the strokes say otherwise.
func bestSwing(strokes []Stroke, beatMS float64) Swing {
	const leastPercent, mostPercent = 46, 72
	// Any grid catches some stray strokes, so a rival must mend a share of the misfit, and a few strokes more.
	const mended, leastMargin, fewStrokes = 0.1, 0.005, 2.5
	margin := max(leastMargin, fewStrokes/float64(len(strokes)))
	best := Swing{Share: 0.5}
	toBeat := best.agreement(strokes, beatMS)
	for _, sixteenths := range []bool{false, true} {
		toBeat += mended*(1-toBeat) + margin
		for percent := leastPercent; percent <= mostPercent; percent++ {
			swing := Swing{float64(percent) / 100, sixteenths}
			if agreement := swing.agreement(strokes, beatMS); agreement > toBeat {
				best, toBeat = swing, agreement
			}
		}
	}
	return best
}
