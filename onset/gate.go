package onset

import (
	"math"
	"time"

	"github.com/livetap/livetap/internal/drum"
)

// How sure the network must be, in log odds. A young sound needs more, since the next tick will know better.
const (
	youngOdds, matureOdds = 2.6, -0.2
	stepOdds              = 0.3 // less for each step of sensitivity
	// youngest is the least of a stroke that shows its strength.
	youngest, mature = 2 * time.Millisecond, 36 * time.Millisecond
	// strokeChance is a little under even, which gives the best F-measure.
	strokeChance = 0.42
)

// While a player taps, a sound must be surer if it begins near a press, and must wait in case a press is reported late.
const (
	keyOdds          = 2
	keyReach         = 35 * time.Millisecond
	keyWait, tapping = 30 * time.Millisecond, 2 * time.Second
)

// keyHandicap is in log odds, for a sound that began some time after the latest press.
func keyHandicap(afterKey, age time.Duration) float32 {
	switch {
	case afterKey < tapping && age < keyWait:
		return math.MaxFloat32
	case afterKey.Abs() < keyReach:
		return keyOdds
	}
	return 0
}

// How loud a hit must be, against the recent loudest.
const (
	highestGateDB = -14 // at the lowest sensitivity
	stepDB        = 7
	loudestKeep   = 0.99896 // a tick: half in 4 s
	leastStrength = 0.001
	// A sound fainter than this waits until it is mature: it may be a pedal's noise before the stroke, or a pre-echo.
	faintStrength = 0.05
	silence       = 1e-9
)

// gate decides what is sure enough and loud enough to be a hit.
type gate struct {
	sensitivity float32
	// Of the loudest recent hits: what their attack added, and their highest sample.
	amplitude, peak float32
}

func (g *gate) believes(logOdds float32, age time.Duration) bool {
	youth := max(0, 1-float32(age)/float32(mature))
	return age >= youngest && logOdds > matureOdds+(youngOdds-matureOdds)*youth-stepOdds*g.sensitivity
}

func (g *gate) leastShare() float32 {
	return float32(math.Pow(10, float64(highestGateDB-stepDB*(g.sensitivity+drum.MaxSensitivity))/20))
}

func (g *gate) leastPeak() float32 { return g.leastShare() * g.peak }

// admit returns the strength of an attack, and whether that is enough.
func (g *gate) admit(amplitude float32, age time.Duration) (strength float32, ok bool) {
	g.amplitude = max(g.amplitude, amplitude)
	strength = amplitude / g.amplitude
	return max(leastStrength, strength), strength >= g.leastShare() && (strength >= faintStrength || age >= mature)
}

func (g *gate) notePeak(peak float32) { g.peak = max(g.peak, peak) }

// forget lets a tick pass.
func (g *gate) forget() {
	g.amplitude, g.peak = max(silence, g.amplitude*loudestKeep), max(silence, g.peak*loudestKeep)
}
