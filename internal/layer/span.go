package layer

// Span is Higher Cognition's state: a shift register that each Tatum peak
// moves on by one position. A position holds 1 for an event, -1 for silence
// and 0 while it is not known.
type Span []float32

// NewSpan builds a register of so many positions, and a constant 1 behind them
// as the readout's bias.
func NewSpan(positions int) Span {
	s := make(Span, positions+1)
	s[positions] = 1
	return s
}

// Trigger opens a new position, at index 0.
func (s Span) Trigger() {
	copy(s[1:len(s)-1], s)
	s[0] = 0
}

// Mark records what was heard at the position opened so many triggers ago.
func (s Span) Mark(triggersAgo int, event bool) {
	if triggersAgo >= len(s)-1 {
		return
	}
	s[triggersAgo] = -1
	if event {
		s[triggersAgo] = 1
	}
}

// Reset makes every position unknown.
func (s Span) Reset() { clear(s[:len(s)-1]) }
