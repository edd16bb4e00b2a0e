package stack

import (
	"slices"

	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
)

// A pulse of targetWidth changes by up to 0.36 in two ticks, and bends by 0.09 at its peak.
var (
	heightScale = memory.Scale{Usual: 1.0 / 3, Spread: 1.0 / 3}
	slopeScale  = memory.Scale{Spread: 0.2}
	bendScale   = memory.Scale{Spread: 0.05}
	skillScale  = memory.Scale{Usual: 0.5, Spread: 0.25}
)

// trace is a readout's latest outputs, newest first.
type trace [decisionTicks + 5]float32

func (t *trace) push(value float32) {
	copy(t[1:], t[:])
	t[0] = value
}

// highest is the output so many ticks ago, or a higher one within two ticks of it.
func (t *trace) highest(ago ticks) float32 { return slices.Max(t[max(0, ago-2) : ago+3]) }

// curve describes the output one tick ago.
func (t *trace) curve() attention.Curve {
	slope, bend := t[0]-t[2], 2*t[1]-t[0]-t[2]
	// A parabola peaks slope/(2·bend) ticks on. The unit is four ticks, and a flat curve gives none.
	toPeak := slope / (8*max(bend, 0) + 0.08)
	return attention.Curve{Height: heightScale.Of(t[1]), Slope: slopeScale.Of(slope), Bend: bendScale.Of(bend), ToPeak: max(-2, min(toPeak, 2))}
}
