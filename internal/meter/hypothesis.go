package meter

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	slots    = 12 // to a beat: enough for halves, thirds, quarters and sixths
	barBeats = 4
	barSlots = slots * barBeats
)

var (
	timingSpread = 0.018 // seconds between a hit and its slot
	phaseWander  = 0.018 // seconds in a second's random walk
	tempoWander  = 0.004 // share of the tempo, likewise
	strayRate    = 0.5  // hits a second that belong to no slot
	priorBeats   = 3.0   // how many beats of listening the expected use is worth
	priorBars    = 1.5
	priorBeat    = 0.8
	priorHalf    = 0.5
	priorQuarter = 0.2
	priorThird   = 0.1
	priorOther   = 0.008
	useSum       float64
priorHits=1000.0
scat=0.8
	seedTempo    = 0.015
	expectedUse  [slots]float64
)

func init() { setUse() }
func setUse() {
	b, h, q, t, o := priorBeat, priorHalf, priorQuarter, priorThird, priorOther
	expectedUse = [slots]float64{b, o, o, q, t * 0.7, o, h, o, t * 1.3, q, o, o}
	useSum = floats.Sum(expectedUse[:])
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

// tally holds fading sums of how the hits fell on a hypothesis. Instead of shrinking every sum at every hit, it
// lets the unit in which they are counted grow.
type tally struct {
	unit      float64
	use       [slots]float64
	barUse    [barSlots]float64
	length    [slots]float64
	lead      [slots]float64
	accent    [slots]sound
	alternate sound // accent on even beats less that on odd ones
}

func (t *tally) fade(keep float64) {
	if t.unit /= keep; t.unit < 1e6 {
		return
	}
	for _, sums := range [...][]float64{t.use[:], t.barUse[:], t.length[:], t.lead[:], t.alternate[:]} {
		floats.Scale(1/t.unit, sums)
	}
	for i := range t.accent {
		floats.Scale(1/t.unit, t.accent[i][:])
	}
	t.unit = 1
}

// hypothesis is one reading of the music, a tempo and a phase, with the evidence for it.
type hypothesis struct {
	clock
	tally
	beats     float64
	placed    float64
	fit       float64 // log likelihood against hits at random times
	barFit    float64
	recentFit float64
scatter float64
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
	h.fade(keep)
	perUnit := 1 / h.unit
	variance := h.phaseVar + (h.scatter+priorHits*timingSpread*timingSpread)/(h.placed+priorHits)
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
		use := (h.use[slot]*perUnit + priorBeats*expectedUse[slot]) * perBeat
		h.last.slot[i], h.last.share[i] = inBar, use*nearness
		rate += use * nearness
		barRate += nearness * (h.barUse[inBar]*perUnit + priorBars*use) / (h.beats/barBeats + priorBars)
	}
	for i, slot := range h.last.slot {
		h.last.share[i] /= rate
		h.use[slot%slots] += h.last.share[i] * h.unit
	}
	h.placed = h.placed*keep + h.last.share[0] + h.last.share[1]
h.scatter = h.scatter*keep+scat*(h.last.share[0]*late[0]*late[0]+h.last.share[1]*late[1]*late[1])
	if belief := h.last.share[0] + h.last.share[1]; belief > 0 {
		h.correct((h.last.share[0]*late[0]+h.last.share[1]*late[1])/belief, belief, variance)
	}
	return rate, barRate
}

// hear takes in the next hit.
func (h *hypothesis) hear(next *hit) {
	keep := next.keepLong
	for i, slot := range h.last.slot {
		h.length[slot%slots] += h.last.share[i] * h.unit * next.length
	}
	rate, barRate := h.follow(next.gap, keep)
	for i, slot := range h.last.slot {
		share := h.last.share[i] * h.unit
		h.barUse[slot] += share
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
	expected := (h.placed+priorBeats*useSum)/((h.beats+priorBeats)*h.period) + strayRate
	fit := quickLog(rate / expected)
	h.lastFit = fit
	h.fit = h.fit*keep + fit
	h.barFit = h.barFit*keep + quickLog(barRate/rate)
	h.recentFit = h.recentFit*next.keepShort + fit
}

// suppose starts a hypothesis with a beat on the latest hit. It follows the history back to its start and hears it
// all from there, so that it can be compared with older hypotheses at once.
func (h *hypothesis) suppose(period float64, past *history) {
	*h = hypothesis{tally: tally{unit: 1}, clock: newClock(0, period)}
	oldest := past.size() - 1
	for n := range oldest {
		h.follow(-past.back(n).gap, past.back(n).keepLong)
	}
	*h = hypothesis{tally: tally{unit: 1}, clock: newClock(h.position, h.period)}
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

// quickLog is the natural logarithm to within 0.004.
func quickLog(x float64) float64 {
	bits := math.Float64bits(x)
	part := float64(int64(bits&(1<<52-1))) / (1 << 52)
	return math.Ln2 * (float64(int64(bits>>52)-1023) + part*(1.3466-0.3466*part))
}
