package beta

import "math"

// section is a second-order Butterworth stage, in direct form II.
type section struct {
	gain, middle, a1, a2 float64
}

// sections are a fourth-order high-pass and a second-order low-pass. The lower
// edge is the steeper because nearly all of a field's power lies below it.
var sections = [...]section{
	newSection(lowHz, math.Cos(math.Pi/8), -1),
	newSection(lowHz, math.Cos(3*math.Pi/8), -1),
	newSection(highHz, math.Cos(math.Pi/4), +1),
}

// newSection designs a low-pass (side +1) or high-pass (side −1) stage.
func newSection(cornerHz, dampingRatio, side float64) section {
	sin, cos := math.Sincos(2 * math.Pi * cornerHz * tickSeconds)
	a0 := 1 + sin*dampingRatio
	return section{
		gain:   (1 - side*cos) / 2 / a0,
		middle: 2 * side,
		a1:     -2 * cos / a0,
		a2:     (1 - sin*dampingRatio) / a0,
	}
}

// bandPass is the state of the sections for one signal.
type bandPass [len(sections)][2]float64

func (b *bandPass) step(x float64) float64 {
	for i := range sections {
		s, past := &sections[i], &b[i]
		w := x + tiny - s.a1*past[0] - s.a2*past[1]
		x = s.gain * (w + s.middle*past[0] + past[1])
		past[0], past[1] = w, past[0]
	}
	return x
}
