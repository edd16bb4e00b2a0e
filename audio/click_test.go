package audio

import (
	"math"
	"math/cmplx"
	"testing"
)

// amplitudeAt is a sound's spectrum at one frequency.
func amplitudeAt(sound Sound, hz float64) float64 {
	var sum complex128
	for i, sample := range sound.Samples {
		sum += cmplx.Rect(float64(sample), 2*math.Pi*hz*float64(i)/float64(takeRate))
	}
	return cmplx.Abs(sum)
}

func TestAccentedClickIsLouderButNoWider(t *testing.T) {
	plain, accented := Click(takeRate), AccentedClick(takeRate)
	centre := amplitudeAt(plain, ClickHz)
	if gain := amplitudeAt(accented, ClickHz) / centre; gain < 2 || accented.Accent != plain.Accent {
		t.Errorf("it has %.1f times the tone, and needs %v of notice", gain, accented.Accent)
	}
	for hz := 50.0; hz < 12000; hz += 50 {
		got := amplitudeAt(accented, hz)
		if math.Abs(hz-ClickHz) >= 200 && got > max(amplitudeAt(plain, hz), centre/5000) {
			t.Errorf("at %.0f Hz it has %.1g of the plain click's tone", hz, got/centre)
		}
	}
}
