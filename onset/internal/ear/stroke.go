package ear

import (
	"math"
	"time"
)

const (
	attackMS = 6 // the part of a stroke that gives its strength
	// cycleMS covers a cycle of mains hum, so that a mean over it is steady.
	cycleMS = 20
	// openingTicks is how long it takes to tell a stroke at the very start from noise that was simply there.
	openingTicks = 10
	openingFall  = 3    // of power, by which such a stroke dies away
	openingEdge  = 0.05 // least ratio of edge to body: rumble swells and fades by chance
)

// Fresh returns the amplitude that a stroke of the given age, at most the view's, added in the low, middle and high
// range.
func (e *Ear) Fresh(age time.Duration) (amplitudes [3]float32) {
	start := keptMS - max(1, int(age.Round(time.Millisecond).Milliseconds()))
	end := min(keptMS, start+attackMS)
	low := e.low(start-1-cycleMS, start-1)
	for i, envelope := range [...]*[keptMS]float32{&low, &e.body, &e.edge} {
		amplitudes[i] = root(mean(envelope[start:end]) - mean(envelope[start-13:start-1]))
	}
	return amplitudes
}

// Opening reports, at one early tick only, whether the stream began with a stroke, and its amplitudes. Such a stroke
// has no past to stand out from, and is known by its decay instead.
func (e *Ear) Opening() (amplitudes [3]float32, ok bool) {
	if e.ticks != openingTicks {
		return amplitudes, false
	}
	const start, late = keptMS - openingTicks*TickMS, keptMS - cycleMS
	low := e.low(start, keptMS)
	for i, envelope := range [...]*[keptMS]float32{&low, &e.body, &e.edge} {
		amplitudes[i] = root(mean(envelope[start:][:cycleMS]))
	}
	edge, body := mean(e.edge[start:][:cycleMS]), mean(e.body[start:][:cycleMS])
	return amplitudes, edge > openingFall*(mean(e.edge[late:])+100*e.mask()) && edge > openingEdge*body
}

// low is the envelope of the bass. The DC offset is taken from the given milliseconds.
func (e *Ear) low(from, to int) (power [keptMS]float32) {
	var offset float64
	for _, x := range e.drift[from:to] {
		offset += x / float64(to-from)
	}
	for i, x := range e.drift {
		power[i] = float32((x-offset)*(x-offset) + tiny)
	}
	return power
}

func root(power float32) float32 { return float32(math.Sqrt(float64(max(0, power)))) }
