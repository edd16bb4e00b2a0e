package memory

import "math"

const (
	// MostWitnesses is how many echoes, best first, testify about a position.
	MostWitnesses = 64
	// WitnessFeatures is how many numbers each echo gives.
	WitnessFeatures = 40
	// ContextFeatures is how many hold for all echoes alike.
	ContextFeatures = 72
	// LayerFeatures is how many of those come from the other layers.
	LayerFeatures = 14
	// OffsetUnit is the time that 1 stands for in features.
	OffsetUnit Seconds = 0.025
	// Window is how close to a position a hit counts as being at it.
	Window Seconds = 0.05
)

// Columns of a witness that the network treats specially.
const (
	SawHit    = 1 // 1 if the echo puts a hit at the position
	HitOffset = 2 // how late it puts it, in OffsetUnits
)

// Evidence is all that the memory knows about one coming position. Features
// are scaled to about ±1.
type Evidence struct {
	Count     int
	Witnesses [MostWitnesses * WitnessFeatures]float32
	Context   [ContextFeatures]float32
}

// Cues are what the other layers know about a position.
type Cues struct {
	At               Seconds
	Previous         Seconds // the position before it
	Beat, BeatPeriod Seconds // a Tactus pulse; BeatPeriod is zero without one
	Layers           [LayerFeatures]float32
}

// Recall gathers the evidence about a position. At least one hit must have been heard.
func (m *Memory) Recall(cues Cues, evidence *Evidence) {
	witnesses := m.echoes[:min(len(m.echoes), MostWitnesses)]
	var best [spans]float32
	for i := range witnesses {
		e := &witnesses[i]
		// A hit is reported up to 20 ms after it falls.
		e.expire(&m.hits, m.hits.end, m.now-0.02)
		for span := range best {
			best[span] = max(best[span], e.tallies[span].fit())
		}
	}
	evidence.Count = len(witnesses)
	for i := range witnesses {
		m.testify(&witnesses[i], &cues, &best, (*[WitnessFeatures]float32)(evidence.Witnesses[i*WitnessFeatures:]))
	}
	m.describe(&cues, &best, &evidence.Context)
}

// testify writes what one echo says of the position, and how far it can be believed.
func (m *Memory) testify(e *echo, cues *Cues, best *[spans]float32, f *[WitnessFeatures]float32) {
	origin := e.origin(cues.At)
	lag := cues.At - origin
	n := m.hits.nearest(origin)
	source := m.hits.get(n)
	*f = [WitnessFeatures]float32{0: 1}
	if offset := source.At - origin; offset.Abs() < Window {
		f[SawHit], f[HitOffset], f[3] = 1, float32(offset/OffsetUnit), Bump(offset, 0.02)
		f[4], f[5], f[32] = source.Strength, 2*source.support, 2*source.late
		copy(f[33:36], source.Bands[:])
	}
	f[6] = log(float32(e.lag)) / 2
	for span := range e.tallies {
		fit := e.tallies[span].fit()
		f[7+span], f[11+span] = 4*fit-3, max(-2, 8*(fit-best[span]))
	}
	short, middle, long, longest := &e.tallies[0], &e.tallies[1], &e.tallies[2], &e.tallies[3]
	f[15] = log(longest.matched+1)/2 - 1
	f[16] = 3 * (long.missed - long.extra) / (long.matched + long.missed + long.extra + 1)
	f[17], f[18] = middle.spread(), longest.spread()
	for i := range 2 {
		f[19+i] = 2 * bounded(e.tallies[i].lag-lag)
	}
	f[21], f[36] = 2*bounded(longest.lag-lag), 2*bounded(long.lag-lag)
	f[37] = bounded(e.glide.lag + e.glide.slope*(cues.At-e.matchedAt) - lag)
	f[38], f[39] = 2*float32(e.glide.share()), log(float32(cues.At-e.matchedAt))/2
	f[22], f[23] = 3*short.unlike/(short.matched+0.01), 3*long.unlike/(long.matched+0.01)
	f[24] = float32(min(e.overdue, 4)) / 2
	f[25] = log(float32(min(e.streak, 60)+1)) / 2
	f[26] = m.hitNear(origin - e.lag)
	if origin > m.now-Window {
		f[27] = 1 // the echo's own source is still to be heard
	}
	if cues.BeatPeriod > 0 {
		for i, beats := range [3]Seconds{1, 4, 8} {
			f[28+i] = Bump(offsetToMultiple(e.lag, beats*cues.BeatPeriod), 0.02+0.005*e.lag)
		}
	}
	if n < max(m.passage, m.resumed) {
		f[31] = 1
	}
}

// bounded is a time in OffsetUnits, up to two of them.
func bounded(t Seconds) float32 { return float32(max(-2, min(t/OffsetUnit, 2))) }

// usualSlip is a drummer's squared timing error.
const usualSlip = 0.015 * 0.015

// spread is the logarithm of the echo's timing error, zero at 15 ms.
func (t *tally) spread() float32 {
	return log((t.squaredError+0.3*usualSlip)/(t.matched+0.3)/usualSlip+0.05) / 2
}

// hitNear is 1 if a hit fell at t, -1 if none did, and 0 if t is out of memory.
func (m *Memory) hitNear(t Seconds) float32 {
	switch {
	case t < m.hits.at(m.hits.first)-Window || t > m.now:
		return 0
	case (m.Nearest(t) - t).Abs() < Window:
		return 1
	}
	return -1
}

// describe writes what holds for all echoes alike.
func (m *Memory) describe(cues *Cues, best *[spans]float32, f *[ContextFeatures]float32) {
	last := m.hits.get(m.hits.end - 1)
	silence := m.now - last.At
	*f = [ContextFeatures]float32{0: 1}
	f[1] = log(float32(cues.At-m.now)) + 1.4
	f[2] = log(float32(silence)+0.05) + 1.5
	f[3] = float32(min(silence/(m.longestGap+0.05), 3))
	f[4] = log(float32(min(m.hits.end-max(m.passage, m.resumed), 200)))/2 - 2
	f[5] = log(float32(min(m.hits.end, 200)))/2 - 2
	f[6], f[7] = log(m.meanGap[0]+0.02)+1.5, log(m.meanGap[1]+0.02)+1.5
	for span, fit := range best {
		f[8+span] = 6*fit - 5
	}
	f[12], f[13], f[14] = 2*last.support, 2*m.support[0], 2*m.support[1]
	density, late := m.supportAt(cues.At)
	after, _ := m.supportAt(cues.At + 0.055)
	f[15], f[16], f[17] = 3*density-1, 4*float32(late/OffsetUnit), 3*after
	f[18] = log(float32(min(cues.At-cues.Previous, 1))) + 2
	f[19] = last.Strength
	if m.grid.trusted() {
		offset := m.grid.offset(cues.At)
		f[20], f[21] = log(m.grid.evidence)/2, log(float32(m.grid.period))+2
		f[22] = Bump(offset, 0.02)
		f[23] = f[22] * float32(offset/OffsetUnit)
	}
	if cues.BeatPeriod > 0 {
		f[24] = log(float32(cues.BeatPeriod)) + 1
		for i, parts := range [4]Seconds{1, 2, 3, 4} {
			f[25+i] = Bump(offsetToMultiple(cues.At-cues.Beat, cues.BeatPeriod/parts), 0.022)
		}
		f[29] = float32(math.Sin(2 * math.Pi * float64((cues.At-cues.Beat)/cues.BeatPeriod)))
	}
	m.describeRun(cues.At, f[30:38])
	m.describeLateness(cues, f[38:48])
	m.describeLines(cues.At, f[48:57])
	copy(f[ContextFeatures-LayerFeatures:], cues.Layers[:])
}

// describeRun says whether the position would carry on the latest gaps, as in a fill.
func (m *Memory) describeRun(at Seconds, f []float32) {
	last := m.hits.end - 1
	for i := range min(4, last-m.passage) {
		gap := m.hits.at(last-i) - m.hits.at(last-i-1)
		f[i] = log(float32(gap)) + 1.6
		f[4+i] = Bump(offsetToMultiple(at-m.hits.at(last), gap), 0.025)
	}
}

// describeLateness says how far the latest hits, and the position, lie from the beat's subdivisions.
func (m *Memory) describeLateness(cues *Cues, f []float32) {
	for i, late := range m.lateness {
		f[i] = 2 * float32(late/OffsetUnit)
	}
	if cues.BeatPeriod == 0 {
		return
	}
	for i, parts := range [2]Seconds{3, 4} {
		f[4+i] = float32(offsetToMultiple(cues.At-cues.Beat, cues.BeatPeriod/parts) / OffsetUnit)
	}
	// The same place in earlier beats, a bar's worth and then three bars' worth.
	for beats := Seconds(1); beats <= 16; beats++ {
		i := 6
		if beats > 4 {
			i = 8
		}
		origin := cues.At - beats*cues.BeatPeriod
		if offset := m.Nearest(origin) - origin; offset.Abs() < Window {
			f[i] += 2 / float32(4*i-20)
			f[i+1] += 2 * float32(offset/OffsetUnit) / float32(4*i-20)
		}
	}
}
