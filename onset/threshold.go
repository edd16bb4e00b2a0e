package onset

import (
	"math"
	"time"
)

const (
	// shortestGap joins the strokes of a flam, or of limbs that land almost together, into one hit.
	shortestGap = 49 * time.Millisecond
	// youngest is the least of a stroke that shows its strength.
	youngest = 3 * time.Millisecond

	maxSensitivity = 5
)

// The terms of the threshold, in log odds, and where each begins to count.
const (
	baseOdds = -0.3
	stepOdds = 0.5 // a step of sensitivity

	youngOdds, matureAge     = 3, 10 * time.Millisecond
	nearOdds, clearGap       = 1, 100 * time.Millisecond
	idleOdds, idleGap        = 3, 2 * time.Second
	faintOdds, clearStrength = 0.5, 0.05 // a halving of the strength
)

// threshold says how sure the network has to be.
type threshold struct{ sensitivity float32 }

// logOdds asks more of a stroke that is so young that the next tick will know better, that follows closely on
// another, that comes when nobody has been playing, or that is faint beside the recent hits.
func (t threshold) logOdds(age, gap time.Duration, strength float32) float32 {
	young := max(0, float32(matureAge-age)/float32(matureAge))
	near := max(0, float32(clearGap-gap)/float32(clearGap-shortestGap))
	idle := max(0, min(1, 2*float32(gap)/float32(idleGap)-1))
	faint := max(0, min(4, float32(math.Log2(float64(clearStrength/strength)))))
	return baseOdds - stepOdds*t.sensitivity + youngOdds*young + nearOdds*near + idleOdds*idle + faintOdds*faint
}
