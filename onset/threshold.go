package onset

import (
	"math"
	"time"
)

const (
	// shortestGap joins the strokes of a flam, or of limbs that land almost together, into one hit.
	shortestGap = 49 * time.Millisecond
	// youngest is the least of a stroke that shows its strength.
	youngest = 2 * time.Millisecond
	// oldest is as far back as the network sees, and a little more.
	oldest = 27 * time.Millisecond

	maxSensitivity = 5
)

// The terms of the threshold, in log odds, and where each begins to count.
const (
	baseOdds = -0.5
	stepOdds = 0.5 // a step of sensitivity

	plainOdds, plainStrength = -3, 0.25
	youngOdds, matureAge     = 3, 10 * time.Millisecond
	idleOdds, idleGap        = 3, 2 * time.Second
	faintOdds, clearStrength = 0.5, 0.05 // a halving of the strength
	preEchoShare, preEchoAge = 0.08, 9 * time.Millisecond
)

// candidate is a possible stroke.
type candidate struct {
	age, gap time.Duration // since it began, and from the last hit to it
	strength float32
	share    float32 // of the loudest recent amplitude, whether or not a hit was measured there
	abrupt   bool    // it rose out of near silence
}

// threshold says how sure the network has to be.
type threshold struct{ sensitivity float32 }

// lowest is the threshold for a strong sound out of near silence, which is a hit even if it is like no drum.
func (t threshold) lowest() float32 { return t.usual() + plainOdds }

func (t threshold) usual() float32 { return baseOdds - stepOdds*t.sensitivity }

// logOdds asks more of a stroke that is so young that the next tick will know better, that comes when nobody
// has been playing, or that is faint beside the recent hits.
func (t threshold) logOdds(c candidate) float32 {
	if c.age < preEchoAge && c.share < preEchoShare {
		return math.MaxFloat32 // it may be the pre-echo of a stroke that is still to come
	}
	if c.abrupt && c.strength >= plainStrength {
		return t.lowest()
	}
	young := max(0, float32(matureAge-c.age)/float32(matureAge))
	idle := max(0, min(1, 2*float32(c.gap)/float32(idleGap)-1))
	faint := max(0, min(4, float32(math.Log2(float64(clearStrength/c.strength)))))
	return t.usual() + youngOdds*young + idleOdds*idle + faintOdds*faint
}
