package stack

// traceCues is how many features describe a trace.
const traceCues = 4

// trace is a readout's latest outputs, newest first.
type trace [decisionTicks + 1]float32

func (t *trace) push(value float32) {
	copy(t[1:], t[:])
	t[0] = value
}

// describe writes the height, slope and bend one tick ago, and the distance to
// the peak that they imply, each scaled to about ±1.
func (t *trace) describe(features []float32) {
	slope, bend := t[0]-t[2], 2*t[1]-t[0]-t[2]
	features[0], features[1], features[2] = 3*t[1]-1, 5*slope, 20*bend
	features[3] = max(-2, min(slope/(8*max(bend, 0)+0.08), 2))
}
