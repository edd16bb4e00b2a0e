package meter

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/livetap/livetap/internal/simd"
)

// A beat has twelve slots: enough for halves, thirds and quarters.
const (
	slots  = 12
	onBeat = 0
)

// placeOf gathers the slots at six places: the beat, a quarter, a third, a half, two thirds and three quarters.
var placeOf = [slots]int{0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 5}

// What is summed at each place.
const (
	sumHits   = iota
	sumLength // how long they rang
	sumAccent // the first of soundParts
	placeSums = sumAccent + soundParts
	beatSums  = 6 * placeSums
)

var soundWeight = 0.5

var traces = slices.Repeat([]float32{trace}, beatSums)

// tally holds fading sums of how the hits fell. Instead of shrinking every sum at every hit, it lets the unit in
// which they are counted grow.
type tally struct {
	unit float64
	use  [slots]float64       // hits
	sums [2][beatSums]float32 // on even beats and on odd ones

	recent      [beatSums]float32 // the same on all beats, with a short memory and in plain units
	recentBeats float64
}

func (t *tally) fade(keep float64) {
	const largestUnit = 1e3
	if t.unit /= keep; t.unit < largestUnit {
		return
	}
	floats.Scale(1/t.unit, t.use[:])
	floats.AddConst(trace, t.use[:])
	for beat := range t.sums {
		simd.Scale(float32(1/t.unit), t.sums[beat][:])
		simd.Axpy(1, traces, t.sums[beat][:])
	}
	t.unit = 1
}

// at returns the sums for a slot, counted from an even beat.
func (t *tally) at(slot int) *[placeSums]float32 {
	return (*[placeSums]float32)(t.sums[slot/slots%2][placeOf[slot%slots]*placeSums:])
}

// resemblance is how much likelier a sound is in a slot than anywhere, going by what was heard there before.
func (t *tally) resemblance(slot int, accent *sound) float64 {
	const priorHits, least, most = 2, 0.25, 3
	sums, agreement := t.at(slot), 0.0
	for part, level := range accent {
		agreement += level * float64(sums[sumAccent+part])
	}
	return max(least, min(most, 1+soundWeight*agreement/(float64(sums[sumHits])+priorHits*t.unit)))
}

// recentAt returns the recent sums for a slot.
func (t *tally) recentAt(slot int) *[placeSums]float32 {
	return (*[placeSums]float32)(t.recent[placeOf[slot%slots]*placeSums:])
}

// fadeRecent lets so many beats pass.
func (t *tally) fadeRecent(keep, beats float64) {
	t.recentBeats = t.recentBeats*keep + beats
	simd.Scale(float32(keep), t.recent[:])
	simd.Axpy(1, traces, t.recent[:])
}

// backbeat says whether even or odd beats sound more like a snare and less like a kick. Without timbre it is the
// beat with more hits.
func (t *tally) backbeat() int {
	snare := func(on *[placeSums]float32) float32 {
		return on[sumAccent+middle] - on[sumAccent+low] + on[sumHits]/8
	}
	if snare(t.at(slots)) > snare(t.at(onBeat)) {
		return 1
	}
	return 0
}
