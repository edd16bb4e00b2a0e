package onset

import (
	"math"
	"time"
)

const (
	loudestHalfLife = 4 * time.Second
	// leastBandShare keeps a band in which nothing is played from being scaled up to full strength.
	leastBandShare = 0.05
	leastStrength  = 0.001
	silence        = 1e-9
)

// loudest remembers the amplitudes of the recent loudest hits.
type loudest struct {
	whole float32
	bands [3]float32
}

// after returns what is still remembered when some time has passed.
func (l loudest) after(passed time.Duration) loudest {
	kept := float32(math.Exp2(-min(30, float64(passed)/float64(loudestHalfLife))))
	l.whole *= kept
	for i := range l.bands {
		l.bands[i] *= kept
	}
	return l
}

func (l loudest) strength(amplitudes [3]float32) float32 {
	whole := combine(amplitudes)
	return max(leastStrength, whole/max(whole, l.whole))
}

// admit remembers a hit and returns its bands. Each counts as far as its kind of drum seems struck, which keeps a
// kick's beater out of the cymbals' band. The root keeps a soft stroke nearer to a loud one than to another drum.
func (l *loudest) admit(amplitudes, struck [3]float32) (bands [3]float32) {
	l.whole = max(l.whole, combine(amplitudes))
	for i, amplitude := range amplitudes {
		amplitude *= struck[i]
		l.bands[i] = max(l.bands[i], amplitude, leastBandShare*l.whole)
		bands[i] = float32(math.Sqrt(float64(struck[i] * amplitude / l.bands[i])))
	}
	return bands
}

func combine(a [3]float32) float32 {
	return float32(math.Sqrt(float64(a[0]*a[0]+a[1]*a[1]+a[2]*a[2]))) + silence
}
