package memory

import "math"

// lineHits is how many hits back a line is fitted.
const lineHits = 64

// lineKeep is the share of a line's weight that survives a hit.
var lineKeep = [...]float64{0.8, 0.92, 0.98}

// line is a metronome fitted to the hits by least squares. It is steadier than
// the echoes when the playing is even.
type line struct {
	anchor, period Seconds // zero without a fit
	scatter        float32 // mean squared distance of the hits, in s²
}

// fitLines counts each gap in tatums, and regresses the hits' times on the counts.
func (m *Memory) fitLines() {
	m.lines = [len(lineKeep)]line{}
	if !m.grid.trusted() {
		return
	}
	latest := m.hits.end - 1
	oldest := max(m.passage, m.resumed, m.hits.first, latest-lineHits)
	for i, keep := range lineKeep {
		var weights, steps, times, steps2, product, times2 float64
		weight, step, place := 1.0, 0.0, m.grid.anchor
		for n := latest; n >= oldest; n-- {
			at := m.hits.at(n)
			// The place follows the hits loosely, so that one stray does not shift the count.
			tatums := math.Round(float64((at - place) / m.grid.period))
			step, place = step+tatums, place+Seconds(tatums)*m.grid.period
			if late := at - place; late.Abs() < Window {
				time := float64(at - m.grid.anchor)
				weights, steps, times = weights+weight, steps+weight*step, times+weight*time
				steps2, product, times2 = steps2+weight*step*step, product+weight*step*time, times2+weight*time*time
				place += 0.4 * late
			}
			weight *= keep
		}
		if spread := steps2*weights - steps*steps; weights > 2 && spread > 1 {
			period := (product*weights - steps*times) / spread
			anchor := (times - period*steps) / weights
			scatter := (times2 - anchor*times - period*product) / weights
			m.lines[i] = line{m.grid.anchor + Seconds(anchor), Seconds(period), float32(max(0, scatter))}
		}
	}
}

// describeLines says where each line puts the position, and how well it has fitted.
func (m *Memory) describeLines(at Seconds, f []float32) {
	for i, l := range m.lines {
		if l.period < shortestTatum/2 {
			continue
		}
		if offset := offsetToMultiple(at-l.anchor, l.period); offset.Abs() < Window {
			f[3*i], f[3*i+1], f[3*i+2] = 1, 2*float32(offset/OffsetUnit), log(l.scatter/usualSlip+0.05)/2
		}
	}
}
