package beat

import (
	"math"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
)

// figureLead is the share of a beat by which its figure starts before it, to take in early strokes.
const figureLead = 1.0 / 8

// played are the hits of one beat, by sixteenth. Triplets go to the second and the fourth.
type played [4]traits

// Figure is what the bar's network is told about one beat. After any change here, run go generate.
type Figure struct {
	Played played
	// Differs is how far the beat is from each of those before it. A bar repeats, and a fill does not.
	Differs [2 * usualMeter]float32
	// Opening is 1 if the first hit was on this beat, and Pickup if it was later in it.
	Opening, Pickup, AfterSilence float32
	Slowness                      float32 // octaves from the easiest tempo
	Named, Variety                float32 // as in Cues
}

// figures describes one beat after another.
type figures struct {
	before [len(Figure{}.Differs)]played // the latest first
	known  int
}

// describe fills in the figure of the beat at a grid's anchor.
func (f *figures) describe(beat grid, past *history, figure *Figure) {
	*figure = Figure{
		Slowness: float32(math.Log2(beat.period / easyPeriod)),
		Named:    float32(past.named / past.hits), Variety: float32(2 * past.variety),
	}
	for hit := range past.since(beat.anchor - figureLead*beat.period) {
		place := int(((hit.at-beat.anchor)/beat.period + figureLead) * float64(len(figure.Played)))
		if place >= len(figure.Played) {
			continue
		}
		heard := hit.traits
		heard.Length = 0 // not yet known of the latest
		figure.Played[place].add(hit.belief, &heard)
		if hit.at == past.start && past.silenceBefore >= 0 {
			figure.Opening, figure.Pickup, figure.AfterSilence = 2*oneIf(place == 0), 2*oneIf(place > 0), 2*past.afterSilence()
		}
	}
	for lag, earlier := range f.before[:f.known] {
		difference := nn.Vector(&earlier)
		simd.Axpy(-1, nn.Vector(&figure.Played), difference)
		const usualDistance = 2 // taken off, so that a beat that was not heard counts as neither like nor unlike
		figure.Differs[lag] = float32(math.Sqrt(float64(simd.Dot(difference, difference))))/usualDistance - 1
	}
	copy(f.before[1:], f.before[:])
	f.before[0], f.known = figure.Played, min(f.known+1, len(f.before))
}
