package beat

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

var traces = slices.Repeat([]float32{trace}, beatSums)

// tally holds fading sums of how the hits fell. Instead of shrinking every sum at every hit, it lets the unit in
// which they are counted grow.
type tally struct {
	unit float64
	use  [slots]float64       // hits
	sums [2][beatSums]float32 // on even beats and on odd ones

	recentUnit float64
	recent     [beatSums]float32 // on all beats, with the short memory
}

func newTally() tally { return tally{unit: 1, recentUnit: 1} }

// fade lets the gap before a hit pass.
func (t *tally) fade(before *hit) {
	const largestUnit = 1e3
	if t.unit /= before.keep; t.unit > largestUnit {
		floats.Scale(1/t.unit, t.use[:])
		floats.AddConst(trace, t.use[:])
		shrink(&t.sums[0], t.unit)
		shrink(&t.sums[1], t.unit)
		t.unit = 1
	}
	if t.recentUnit /= before.keepRecent; t.recentUnit > largestUnit {
		shrink(&t.recent, t.recentUnit)
		t.recentUnit = 1
	}
}

func shrink(sums *[beatSums]float32, by float64) {
	simd.Scale(float32(1/by), sums[:])
	simd.Axpy(1, traces, sums[:])
}

// at returns the sums for a slot, counted from an even beat, and the recent ones.
func (t *tally) at(slot uint) (sums, recent *[placeSums]float32) {
	place := placeOf[slot%slots] * placeSums
	return (*[placeSums]float32)(t.sums[slot/slots%2][place:]), (*[placeSums]float32)(t.recent[place:])
}

// count adds a share of a hit to a slot's sums.
func (t *tally) count(slot uint, share float64, accent *sound) {
	sums, recent := t.at(slot)
	weight, recentWeight := float32(share*t.unit), float32(share*t.recentUnit)
	sums[sumHits] += weight
	recent[sumHits] += recentWeight
	for part, level := range accent {
		sums[sumAccent+part] += weight * float32(level)
		recent[sumAccent+part] += recentWeight * float32(level)
	}
}

// countLength adds how long a hit rang, which is known only at the next.
func (t *tally) countLength(slot uint, length float64) {
	sums, recent := t.at(slot)
	sums[sumLength] += float32(length * t.unit)
	recent[sumLength] += float32(length * t.recentUnit)
}

// resemblance is how much likelier a sound is in a slot than anywhere, going by what was heard there before.
func (t *tally) resemblance(slot uint, accent *sound) float64 {
	const priorHits, weight, least, most = 2, 0.5, 0.25, 3
	sums, _ := t.at(slot)
	agreement := 0.0
	for part, level := range accent {
		agreement += level * float64(sums[sumAccent+part])
	}
	return clamp(1+weight*agreement/(float64(sums[sumHits])+priorHits*t.unit), least, most)
}

// backbeat returns 1 if odd beats sound more like a snare and less like a kick than even ones, and else 0. Without
// timbre it goes by which have more hits.
func (t *tally) backbeat() int {
	snare := func(on *[beatSums]float32) float32 {
		return on[sumAccent+middle] - on[sumAccent+low] + on[sumHits]/8
	}
	if snare(&t.sums[1]) > snare(&t.sums[0]) {
		return 1
	}
	return 0
}
