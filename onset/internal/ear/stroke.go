package ear

import (
	"math"
	"slices"
	"time"
)

const (
	sharpenMS   = 4    // how much earlier than estimated a stroke may have begun
	clearStep   = 6    // of power
	abruptStep  = 1000 // of power
	attackShare = 0.03 // of power
	attackMS    = 6    // the part of a stroke that gives its strength
	// cycleMS covers a cycle of mains hum, so that a mean over it is steady.
	cycleMS = 20
	// openingTicks is how long it takes to tell a stroke at the very start from noise that was simply there.
	openingTicks = 10
	openingFall  = 3    // of power, by which such a stroke dies away
	openingEdge  = 0.05 // least ratio of edge to body: rumble swells and fades by chance
)

// Sharpen corrects an estimate of a stroke's age, at most 30 ms, if the envelope shows a clear attack. The stroke
// then begins where it passes a share of its peak, which neither noise nor a codec's pre-echo reaches.
func (e *Ear) Sharpen(age time.Duration) time.Duration {
	from := startOf(age) - sharpenMS
	attack := e.edge[from:]
	before, peak := mean(e.edge[from-8:from])+10*e.mask(), slices.Max(attack)
	if peak < clearStep*before {
		return age
	}
	level := max(attackShare*peak, clearStep/2*before)
	first := slices.IndexFunc(attack, func(p float32) bool { return p > level })
	// The less of its first millisecond the stroke fills, the later in it the stroke began.
	filled := attack[first] / slices.Max(attack[first:min(first+2, len(attack))])
	return time.Duration((float32(len(attack)-first-1) + filled) * float32(time.Millisecond))
}

// Abrupt reports whether a stroke of the given age, at most 40 ms, towers over all that came just before it, and
// over the ignored tone.
func (e *Ear) Abrupt(age time.Duration) bool {
	start := startOf(age)
	before := slices.Max(e.edge[start-2-cycleMS:start-2]) + 10*e.mask()
	return slices.Max(e.edge[start:]) > abruptStep*before+e.toneNow
}

// Crest is the amplitude of the loudest recent sound, above the bass.
func (e *Ear) Crest() float32 { return root(e.crest) }

// startOf is the place in an envelope of a stroke's first millisecond.
func startOf(age time.Duration) int {
	return keptMS - max(1, int(age.Round(time.Millisecond).Milliseconds()))
}

// Fresh returns the amplitude that a stroke of the given age, at most 40 ms, added in the low, middle and high range.
func (e *Ear) Fresh(age time.Duration) (amplitudes [3]float32) {
	start := startOf(age)
	// The energy is spread over the stroke's exact length, so that the result does not jump with the age's rounding.
	end := min(keptMS, start+attackMS)
	lengthMS := max(1, float32(age)/float32(time.Millisecond)-float32(keptMS-end))
	low := e.low(start-1-cycleMS, start-1)
	for i, envelope := range [...]*[keptMS]float32{&low, &e.body, &e.edge} {
		added := mean(envelope[start-1:end]) - mean(envelope[start-13:start-1])
		amplitudes[i] = root(added * float32(end-start+1) / lengthMS)
	}
	return amplitudes
}

// Opening reports, at one early tick only, whether the stream began with a stroke, and its time and amplitudes.
// Such a stroke has no past to stand out from, and is known by its decay instead.
func (e *Ear) Opening() (at time.Duration, amplitudes [3]float32, ok bool) {
	if e.ticks != openingTicks {
		return 0, amplitudes, false
	}
	const start, late = keptMS - openingTicks*TickMS, keptMS - cycleMS
	low := e.low(start, keptMS)
	for i, envelope := range [...]*[keptMS]float32{&low, &e.body, &e.edge} {
		amplitudes[i] = root(mean(envelope[start:][:cycleMS]))
	}
	edge, body := mean(e.edge[start:][:cycleMS]), mean(e.body[start:][:cycleMS])
	first := slices.IndexFunc(e.edge[start:], func(p float32) bool { return p > edge/4 })
	at = time.Duration(first) * time.Millisecond
	return at, amplitudes, edge > openingFall*(mean(e.edge[late:])+100*e.mask()) && edge > openingEdge*body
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
