package beat

import (
	"gonum.org/v1/gonum/floats"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

// A beat has twelve slots: enough for halves, thirds and quarters.
const (
	slots  = 12
	onBeat = 0
)

// beatSums are the traits of the hits at six places: the beat, a quarter, a third, a half, two thirds and three quarters.
type beatSums [6]traits

// placeOf gathers the slots at those places.
var placeOf = [slots]int{0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 5}

// add adds a share of other traits.
func (t *traits) add(share float64, other *traits) {
	simd.Axpy(float32(share), nn.Vector(other), nn.Vector(t))
}

func (b *beatSums) scale(factor float64) { simd.Scale(float32(factor), nn.Vector(b)) }

// shrink also flushes what has all but faded, before it turns denormal.
func (b *beatSums) shrink(by float64) {
	sums := nn.Vector(b)
	for i, sum := range sums {
		if sums[i] = sum / float32(by); -trace < sums[i] && sums[i] < trace {
			sums[i] = 0
		}
	}
}

// tally holds fading sums of how the hits fell. Instead of shrinking every sum at every hit, it lets the unit in
// which they are counted grow.
type tally struct {
	unit float64
	use  [slots]float64 // hits
	sums [2]beatSums    // on even beats and on odd ones

	recentUnit float64
	recent     beatSums // on all beats, with the short memory
}

func newTally() tally { return tally{unit: 1, recentUnit: 1} }

// fade lets the gap before a hit pass.
func (t *tally) fade(before *hit) {
	const largestUnit = 1e3
	if t.unit /= before.keep; t.unit > largestUnit {
		floats.Scale(1/t.unit, t.use[:])
		floats.AddConst(trace, t.use[:])
		t.sums[0].shrink(t.unit)
		t.sums[1].shrink(t.unit)
		t.unit = 1
	}
	if t.recentUnit /= before.keepRecent; t.recentUnit > largestUnit {
		t.recent.shrink(t.recentUnit)
		t.recentUnit = 1
	}
}

// at returns the sums for a slot, counted from an even beat, and the recent ones.
func (t *tally) at(slot uint) (sums, recent *traits) {
	place := placeOf[slot%slots]
	return &t.sums[slot/slots%2][place], &t.recent[place]
}

// count adds a share of a hit to a slot's sums.
func (t *tally) count(slot uint, share float64, hit *traits) {
	const negligible = 0.01
	if share > negligible {
		sums, recent := t.at(slot)
		sums.add(share*t.unit, hit)
		recent.add(share*t.recentUnit, hit)
	}
}

// resemblance is how much likelier a sound is in a slot than anywhere, going by what was heard there before.
func (t *tally) resemblance(slot uint, hit *traits) float64 {
	const priorHits, weight, least, most = 2, 0.5, 0.25, 3
	sums, _ := t.at(slot)
	var agreement float32
	for i, accent := range &hit.Accent {
		agreement += accent * sums.Accent[i]
	}
	return clamp(1+weight*float64(agreement)/(float64(sums.Hits)+priorHits*t.unit), least, most)
}

// oneDrum is 1 if all beats have a kick or none has, and 0 if they are clearly mixed.
func (t *tally) oneDrum() float64 {
	even, odd := &t.sums[0][onBeat], &t.sums[1][onBeat]
	kicked := float64(even.Struck[drum.Kick]+odd.Struck[drum.Kick]) / (float64(even.Hits+odd.Hits) + trace)
	return ramp(min(kicked, 1-kicked), 0.25, 0.1)
}

// backbeat returns 1 if odd beats sound more like a snare and less like a kick than even ones, and else 0. Without
// timbre it goes by which have more hits.
func (t *tally) backbeat() int {
	snare := func(on *traits) float32 { return on.Accent[drum.Snare] - on.Accent[drum.Kick] + on.Hits/8 }
	if snare(&t.sums[1][onBeat]) > snare(&t.sums[0][onBeat]) {
		return 1
	}
	return 0
}
