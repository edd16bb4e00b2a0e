package rhythms

import (
	"math"
	"slices"
)

// slot is one step of a groove's cycle.
type slot struct {
	chance float64 // of being played
	bands  [3]float64
	drag   float64 // chance of a second stroke half a step later
	push   float64 // habitual lateness, in seconds
}

// drummer is a style, a metre and a way of keeping time, drawn at random.
type drummer struct {
	dice
	beats, steps int     // beats a bar, steps a beat
	swing        float64 // how far every second step is delayed, in steps
	cycleBars    int
	phraseBars   int
	freedom      float64 // 0 repeats exactly, 1 improvises
	fills        float64 // chance of a fill at the end of a phrase
	flams        float64 // chance of a second stroke just after one
	strays       float64 // chance a step of a stroke off the grid
	ghosts       float64 // chance of a stroke at a slot that is never meant to sound
	drags        float64 // share of the slots that are played as a double stroke
	jitter       float64 // seconds
	habit        float64 // spread of the slots' pushes, in seconds
	stepPush     []float64

	beatLength, trend, tempoNoise float64
	wander, wanderBeats           float64 // the size and the length of slow rushing and dragging
	limbs                         float64 // the size of each step's own wandering
	rush                          float64 // how early a stroke comes after an empty step
	lateness, correction          float64
	stepLateness                  [2]float64
}

func newDrummer(d dice) *drummer {
	p := &drummer{
		dice: d, beats: 4, steps: 4, beatLength: 60 / (d.scale(76, 140) * d.scale(0.8, 1.25)),
		cycleBars: d.oneOf(1, 1, 1, 2, 2, 2, 4), phraseBars: d.oneOf(2, 4, 4, 4, 8, 8),
		freedom: math.Pow(d.Float64(), 1.6), fills: max(0, d.between(-0.2, 1)),
		flams: max(0, d.between(-0.04, 0.04)), strays: max(0, d.between(-0.012, 0.012)),
		jitter: d.scale(0.006, 0.015), habit: d.scale(0.002, 0.009),
		wander: d.scale(0.009, 0.024), wanderBeats: d.scale(1.5, 7), limbs: d.between(0, 0.007),
		ghosts: max(0, d.between(-0.04, 0.08)),
		rush:   d.between(0, 0.008), drags: max(0, d.between(-0.1, 0.12)),
	}
	if d.chance(0.2) { // a steadier player than most
		steadiness := d.between(0.3, 0.8)
		p.wander, p.jitter, p.limbs = steadiness*p.wander, steadiness*p.jitter, steadiness*p.limbs
	}
	switch feel := d.Float64(); {
	case feel < 0.15:
		p.steps, p.beatLength = 3, 60/d.scale(70, 210)
		p.swing = d.between(-0.05, 0.15)
	case feel < 0.25:
		p.steps, p.beatLength = 2, 60/d.scale(100, 220)
		p.swing = max(0, d.between(-0.3, 0.4))
	case feel < 0.45:
		p.swing = d.between(0, 0.35)
	}
	if d.chance(0.12) {
		p.beats = d.oneOf(3, 3, 5, 6, 7)
		if p.beats > 3 && d.chance(0.6) {
			p.steps, p.beatLength = 2, d.between(0.2, 0.4)
		}
	}
	if d.chance(0.25) { // without a click
		p.trend, p.tempoNoise = d.between(-0.001, 0.001), d.scale(0.001, 0.007)
	}
	for range p.steps {
		p.stepPush = append(p.stepPush, p.habit*d.NormFloat64())
	}
	return p
}

// groove plays a cycle that varies, evolves, gives way to others and is
// broken by fills.
func groove(d dice, seconds float64) []stroke {
	p := newDrummer(d)
	cycle := p.compose()
	earlier, restless := cycle, max(0, d.between(-0.3, 0.7))
	barSteps := p.beats * p.steps
	var strokes []stroke
	at := 0.0
	for bar := 0; at < seconds; bar++ {
		if bar > 0 && bar%max(4, p.phraseBars) == 0 && d.chance(restless) {
			if d.chance(0.35) {
				cycle, earlier = earlier, cycle
			} else {
				cycle, earlier = p.compose(), cycle
			}
		}
		slots := cycle[bar%p.cycleBars*barSteps:][:barSteps]
		p.vary(slots, 0.07*p.freedom)
		fillFrom, fill := p.beats, fill{}
		if (bar+1)%p.phraseBars == 0 && d.chance(p.fills) || d.chance(0.12*p.fills*p.freedom) {
			fillFrom, fill = p.beats-d.oneOf(1, 1, 2, 2, 3, 4), p.newFill()
		}
		for beat := range p.beats {
			if beat < fillFrom {
				strokes = p.playBeat(strokes, at, slots[beat*p.steps:][:p.steps])
			} else {
				if d.chance(0.3) {
					fill = p.newFill()
				}
				strokes = p.playFill(strokes, at, fill)
			}
			at += p.beatLength
			p.beatLength *= 1 + p.trend*p.beatLength + p.tempoNoise*d.NormFloat64()
		}
	}
	return slices.DeleteFunc(strokes, func(s stroke) bool { return s.at > seconds })
}

// compose draws a cycle: a figure on the cymbal, with kick and snare around it.
func (p *drummer) compose() []slot {
	onBeat, onHalf, between := p.between(0.8, 1.3), p.between(0.3, 1.5), p.between(0, 0.75)
	if p.chance(0.2) {
		between = p.between(0.7, 1.2)
	}
	figure := make([]slot, p.steps*p.oneOf(1, 2, 2, p.beats, p.beats, p.beats))
	for i := range figure {
		density := between
		switch step := i % p.steps; {
		case step == 0:
			density = onBeat
		case step == 2, p.steps == 2:
			density = onHalf
		case p.steps == 3:
			density = between * between
		}
		figure[i] = p.newSlot(i, p.chance(density))
	}
	figure[0] = p.newSlot(0, true)
	cycle := make([]slot, p.cycleBars*p.beats*p.steps)
	for i := range cycle {
		inBar := i % (p.beats * p.steps)
		cycle[i] = figure[inBar%len(figure)]
		if beat := inBar / p.steps; i%p.steps == 0 {
			cycle[i].bands[beat%2], cycle[i].bands[1-beat%2] = 0.9, 0
		}
	}
	bar := cycle[:p.beats*p.steps]
	if len(figure) < len(bar) {
		p.vary(bar, p.between(0, 0.3))
	}
	for start := len(bar); start < len(cycle); start += len(bar) {
		copy(cycle[start:], cycle[max(0, start-2*len(bar)):][:len(bar)])
		p.vary(cycle[start:][:len(bar)], p.between(0, 0.4))
	}
	return cycle
}

func (p *drummer) newSlot(index int, played bool) slot {
	step := index % p.steps
	s := slot{push: p.stepPush[step] + 0.7*p.habit*p.NormFloat64()}
	if step%2 == 1 && p.chance(2*p.drags) {
		s.drag = p.between(0.3, 1)
	}
	doubt := p.freedom * math.Pow(p.Float64(), 2.5)
	s.chance = 0.7*doubt + p.ghosts
	switch {
	case played && step == 0:
		s.chance = 1 - 0.2*doubt
	case played:
		s.chance = 1 - 0.65*doubt
	case p.steps == 3 && step == 1:
		s.chance *= 0.6
	}
	if step%2 == 0 && played {
		s.bands[2] = p.between(0.4, 0.9)
	}
	if s.bands[2] == 0 || p.chance(0.3) {
		s.bands[p.IntN(3)] = p.between(0.15, 0.9) * (1 - 0.6*doubt)
	}
	return s
}

// vary redraws a share of the slots, from what the same step holds in some other beat or at random.
func (p *drummer) vary(slots []slot, share float64) {
	for i := range slots {
		if !p.chance(share) {
			continue
		}
		played := slots[i%p.steps+p.steps*p.IntN(len(slots)/p.steps)].chance > 0.5
		if p.chance(0.5) {
			played = p.chance(0.45) || i%p.steps == 0 && p.chance(0.7)
		}
		slots[i] = p.newSlot(i, played)
	}
}

func (p *drummer) playBeat(strokes []stroke, start float64, slots []slot) []stroke {
	stepLength := p.beatLength / float64(p.steps)
	for step, s := range slots {
		at := start + (float64(step)+p.swingAt(step))*stepLength + s.push + p.drift(p.steps)
		limb := &p.stepLateness[step%2]
		*limb = 0.9**limb + 0.44*p.limbs*p.NormFloat64()
		at += *limb
		if len(strokes) > 0 && at-strokes[len(strokes)-1].at > 1.5*stepLength {
			at -= p.rush
		}
		if p.chance(s.chance) {
			strokes = p.strike(strokes, at, s.bands)
			if p.chance(s.drag) {
				strokes = p.strike(strokes, at+0.45*stepLength, [3]float64{0, 0.25, 0})
			}
		}
		if p.chance(p.strays) {
			strokes = p.strike(strokes, at+p.between(0.3, 0.7)*stepLength, [3]float64{0, p.between(0.1, 0.5), 0})
		}
	}
	return strokes
}

func (p *drummer) swingAt(step int) float64 {
	if p.steps == 3 {
		return p.swing * float64(step) / 2
	}
	return p.swing * float64(step%2)
}

// fill is a run of strokes, perhaps in another subdivision.
type fill struct {
	steps   int
	density float64
}

func (p *drummer) newFill() fill {
	f := fill{p.steps, min(1, p.between(0.4, 1.3))}
	if other := p.oneOf(3, 4, 6, 6, 8); p.chance(0.3) && p.beatLength/float64(other) > 0.06 {
		f.steps = other
	}
	if p.chance(0.08) {
		f.density = 0.1 // a break
	}
	return f
}

func (p *drummer) playFill(strokes []stroke, start float64, f fill) []stroke {
	for step := range f.steps {
		position := float64(step)
		if f.steps == p.steps {
			position += p.swingAt(step)
		}
		at := start + position*p.beatLength/float64(f.steps) + p.drift(f.steps)
		if p.chance(f.density) || step == 0 && p.chance(0.5) {
			strokes = p.strike(strokes, at+0.5*p.jitter*p.NormFloat64(), [3]float64{p.between(0, 0.6), p.between(0.4, 1), 0})
		}
	}
	return strokes
}

// drift moves the drummer's slow rushing and dragging on by one of so many steps a beat.
func (p *drummer) drift(steps int) float64 {
	// The drummer corrects a little late, and so overshoots.
	rate := 1 / (float64(steps) * p.wanderBeats)
	p.correction += rate * (p.lateness - p.correction)
	p.lateness += -rate*(0.6*p.lateness+0.8*p.correction) + p.wander*math.Sqrt(1.7*rate)*p.NormFloat64()
	return p.lateness
}

func (p *drummer) strike(strokes []stroke, at float64, bands [3]float64) []stroke {
	slip := p.jitter * p.NormFloat64()
	if p.chance(0.06) {
		slip = 2*slip - 0.012 // strokes land early more often than late
	}
	strokes = append(strokes, stroke{at + slip, bands})
	if p.chance(p.flams) {
		strokes = append(strokes, stroke{at + slip + p.between(0.05, 0.085), [3]float64{0, p.between(0.1, 0.5), 0}})
	}
	return strokes
}
