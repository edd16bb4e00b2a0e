package memory

// glide follows an echo's lag while the tempo changes, as an alpha-beta filter.
// In steady playing it is noisier than a mean, so it has a say only while it
// has lately been the more accurate of the two.
type glide struct {
	lag, slope Seconds
	// Recent squared errors: its own, and the mean's.
	own, steady Seconds
}

// follow takes the lag of a match, the time since the last, and the mean's error.
func (g *glide) follow(lag, elapsed, steadyMiss Seconds) {
	const (
		lagGain, slopeGain   = 0.55, 0.2
		slopeKeep, errorKeep = 0.95, 0.8
	)
	expected := g.lag + g.slope*elapsed
	miss := lag - expected
	g.lag = expected + lagGain*miss
	g.slope = slopeKeep*g.slope + slopeGain*miss/(elapsed+0.15) + 1e-12
	g.own, g.steady = errorKeep*g.own+miss*miss+1e-12, errorKeep*g.steady+steadyMiss*steadyMiss+1e-12
}

// share is its say, from 0 to 1.
func (g *glide) share() Seconds {
	const doubt = 0.035 * 0.035
	if g.steady <= g.own {
		return 0
	}
	return min(1.6*(g.steady-g.own)/(g.steady+doubt), 1)
}
