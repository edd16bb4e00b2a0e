package memory

// echoWidth is the standard deviation of the bump that an echoed hit makes.
const echoWidth Seconds = 0.017

// Bump is a bell of height 1 at distance zero, close to a Gaussian of the
// given standard deviation, and zero from three of them on.
func Bump(distance, width Seconds) float32 {
	x := float32(distance / width)
	y := 1 - x*x*(1.0/9)
	if y <= 0 {
		return 0
	}
	y *= y
	return y * y
}

// Density is the weighted share of the echoes that put a hit at t. Between two
// hits, t must not decrease.
func (m *Memory) Density(t Seconds) float32 {
	var sum float32
	for i := range m.echoes {
		e := &m.echoes[i]
		origin := e.origin(t)
		for e.ahead < m.hits.end && m.hits.at(e.ahead) < origin-3*echoWidth {
			e.ahead++
		}
		for n := e.ahead; n < m.hits.end && m.hits.at(n) < origin+3*echoWidth; n++ {
			sum += e.weight * m.hits.get(n).Weight() * Bump(m.hits.at(n)-origin, echoWidth)
		}
	}
	return sum
}

// supportAt is Density at any time, at the price of a search, and how far t
// lies behind the echoes near it.
func (m *Memory) supportAt(t Seconds) (density float32, late Seconds) {
	near := Seconds(0.05)
	for i := range m.echoes {
		e := &m.echoes[i]
		origin := e.origin(t)
		if distance := origin - m.hits.at(m.hits.nearest(origin)); distance.Abs() < Window {
			density += e.weight * Bump(distance, echoWidth)
			late += Seconds(e.weight) * distance
			near += Seconds(e.weight)
		}
	}
	return density, late / near
}

// Positions is the Tatum layer's teacher: a curve that peaks, at 1 or less,
// wherever a hit could fall. That is on the grid, and wherever a few echoes
// agree, as they do on swung notes and triplets. Between two hits, t must not
// decrease.
func (m *Memory) Positions(t Seconds) float32 {
	if t-m.LastHit() > LongestSilence {
		return 0
	}
	share := m.Density(t)
	if m.grid.trusted() {
		share += 0.15 * Bump(m.grid.offset(t), echoWidth)
	}
	return 1.25 * share / (share + 0.25)
}

// WasPosition is Positions in hindsight: a bump at each hit, and on the grid.
func (m *Memory) WasPosition(t, width Seconds) float32 {
	value := Bump(m.Nearest(t)-t, width)
	if m.grid.trusted() {
		value = max(value, 0.6*Bump(m.grid.offset(t), width))
	}
	return value
}

// OnGrid reports that t is a tatum position, as far as the hits have shown a grid.
func (m *Memory) OnGrid(t Seconds) bool {
	return m.grid.trusted() && m.grid.offset(t).Abs() < min(tolerance, m.grid.period/4)
}
