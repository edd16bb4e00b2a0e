package meter

import "math"

const (
	slots    = 12 // to a beat: enough for halves, thirds, quarters and sixths
	barBeats = 4
	barSlots = slots * barBeats
)

var (
	timingSpread = 0.018 // seconds between a hit and its slot
	phaseWander  = 0.006 // seconds in a second's random walk
	tempoWander  = 0.005 // share of the tempo, likewise
	strayRate    = 0.25  // hits a second that belong to no slot
	priorBeats   = 3.0   // how many beats of listening the expected use is worth
	priorBars    = 1.5
	priorBeat    = 0.8
	priorHalf    = 0.5
	priorQuarter = 0.2
	priorThird   = 0.1
	priorOther   = 0.02
	seedTempo    = 0.015
	expectedUse  [slots]float64
)

func init() { setUse() }
func setUse() {
	b, h, q, t, o := priorBeat, priorHalf, priorQuarter, priorThird, priorOther
	expectedUse = [slots]float64{b, o, o, q, t * 0.7, o, h, o, t * 1.3, q, o, o}
}

// clock is a Kalman filter of phase and tempo.
type clock struct {
	position float64 // beats into a bar of barBeats, at the latest hit
	period   float64 // seconds

	phaseVar, covar, tempoVar float64 // of the phase in seconds and the tempo as a share
}

func newClock(position, period float64) clock {
	return clock{position: position, period: period, phaseVar: timingSpread * timingSpread, tempoVar: seedTempo * seedTempo}
}

// run moves the clock on, or back if seconds is negative.
func (c *clock) run(seconds float64) {
	c.position += seconds / c.period
	c.position -= barBeats * math.Floor(c.position/barBeats)
	c.phaseVar += seconds*(2*c.covar+seconds*c.tempoVar) + phaseWander*phaseWander*math.Abs(seconds)
	c.covar += seconds * c.tempoVar
	c.tempoVar += tempoWander * tempoWander * math.Abs(seconds)
}

// correct pulls the clock towards a hit that came late seconds after its slot, as far as it is believed.
func (c *clock) correct(late, belief, variance float64) {
	phaseGain, tempoGain := belief*c.phaseVar/variance, belief*c.covar/variance
	c.position -= phaseGain * late / c.period
	c.period *= 1 + tempoGain*late
	c.tempoVar -= tempoGain * c.covar
	c.covar -= phaseGain * c.covar
	c.phaseVar -= phaseGain * c.phaseVar
}

// hypothesis is one reading of the music, a tempo and a phase, with fading sums of how the hits fell on it.
type hypothesis struct {
	clock
	beats     float64
	use       [slots]float64
	barUse    [barSlots]float32
	length    [slots]float64
	lead      [slots]float64
	accent    [slots]sound
	alternate sound   // accent on even beats less that on odd ones
	fit       float64 // log likelihood against hits at random times
	barFit    float64
	recentFit float64
	lastFit   float64
	opening   float64 // 1 if the first hit was on a beat
	last      placing // of the latest hit
	score     float64
}

// placing shares a hit between the slots on either side of it. What is left over is stray.
type placing struct {
	slot  [2]int // in the bar
	share [2]float64
}

// follow moves to a hit that lies seconds away, locks to it, and returns the rate of hits that was expected there.
func (h *hypothesis) follow(seconds, keep float64) (rate, barRate float64) {
	h.run(seconds)
	h.beats = h.beats*keep + math.Abs(seconds)/h.period
	for i := range h.use {
		h.use[i] *= keep
	}
	variance := h.phaseVar + timingSpread*timingSpread
	perSpread := 1 / math.Sqrt(variance)
	before := int(h.position * slots)
	perBeat := 1 / (h.beats + priorBeats)
	var late [2]float64
	rate, barRate = strayRate, strayRate
	for i := range late {
		inBar := (before + i) % barSlots
		slot := inBar % slots
		late[i] = (h.position - float64(before+i)/slots) * h.period
		nearness := bell(late[i]*perSpread) * perSpread / (math.Sqrt2 * math.SqrtPi)
		use := (h.use[slot] + priorBeats*expectedUse[slot]) * perBeat
		h.last.slot[i], h.last.share[i] = inBar, use*nearness
		rate += use * nearness
		barRate += nearness * (float64(h.barUse[inBar]) + priorBars*use) / (h.beats/barBeats + priorBars)
	}
	for i, slot := range h.last.slot {
		h.last.share[i] /= rate
		h.use[slot%slots] += h.last.share[i]
	}
	if belief := h.last.share[0] + h.last.share[1]; belief > 0 {
		h.correct((h.last.share[0]*late[0]+h.last.share[1]*late[1])/belief, belief, variance)
	}
	return rate, barRate
}

// hear takes in the next hit.
func (h *hypothesis) hear(next *hit) {
	keep := next.keepLong
	for i := range slots {
		h.length[i] *= keep
		h.lead[i] *= keep
		for part := range soundParts {
			h.accent[i][part] *= keep
		}
	}
	for i := range h.barUse {
		h.barUse[i] *= float32(keep)
	}
	for part := range soundParts {
		h.alternate[part] *= keep
	}
	for i, slot := range h.last.slot {
		h.length[slot%slots] += h.last.share[i] * next.length
	}
	rate, barRate := h.follow(next.gap, keep)
	for i, slot := range h.last.slot {
		share := h.last.share[i]
		h.barUse[slot] += float32(share)
		h.lead[slot%slots] += share * next.length
		for part, accent := range next.accent {
			h.accent[slot%slots][part] += share * accent
			if slot%slots == 0 {
				h.alternate[part] += share * accent * float64(1-slot/slots%2*2)
			}
		}
	}
	if next.gap == 0 {
		return
	}
	total := 0.0
	for i, use := range h.use {
		total += use + priorBeats*expectedUse[i]
	}
	expected := total/((h.beats+priorBeats)*h.period) + strayRate
	fit := math.Log(rate / expected)
	h.lastFit = fit
	h.fit = h.fit*keep + fit
	h.barFit = h.barFit*keep + math.Log(barRate/rate)
	h.recentFit = h.recentFit*next.keepShort + fit
}

// suppose starts a hypothesis with a beat on the latest hit. It follows the history back to its start and hears it
// all from there, so that it can be compared with older hypotheses at once.
func (h *hypothesis) suppose(period float64, past *history) {
	*h = hypothesis{clock: newClock(0, period)}
	oldest := past.size() - 1
	for n := range oldest {
		h.follow(-past.back(n).gap, past.back(n).keepLong)
	}
	*h = hypothesis{clock: newClock(h.position, h.period)}
	first := *past.back(oldest)
	first.gap = 0
	h.hear(&first)
	sinceStart := h.position - (first.at-past.start)/h.period
	if past.total <= historyHits {
		h.opening = bell((sinceStart - math.Round(sinceStart)) * h.period / 0.04)
	}
	for n := oldest - 1; n >= 0; n-- {
		h.hear(past.back(n))
	}
}

// offBeat returns the seconds from the nearest beat to the latest hit.
func (c *clock) offBeat() float64 { return (c.position - math.Round(c.position)) * c.period }

// agrees reports whether two clocks are the same to within a share of the tempo and some seconds of phase.
func (c *clock) agrees(other *clock, tempo, seconds float64) bool {
	if math.Abs(c.period-other.period) > tempo*c.period {
		return false
	}
	apart := c.position - other.position
	return math.Abs(apart-math.Round(apart))*c.period < seconds
}
