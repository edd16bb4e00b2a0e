package audio

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/livetap/livetap/onset"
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

func TestDetectorIgnoresBothClicks(t *testing.T) {
	sound := make([]float32, 4*takeRate)
	for i, click := range []Sound{AccentedClick(takeRate), Click(takeRate), Click(takeRate), AccentedClick(takeRate), Click(takeRate), AccentedClick(takeRate)} {
		copy(sound[(i+1)*int(takeRate)/2:], click.Samples)
	}
	for _, ignored := range []float64{0, ClickHz} {
		detector, err := onset.New(int(takeRate))
		if err != nil {
			t.Fatal(err)
		}
		detector.HearAll(true)
		detector.IgnoreTone(ignored)
		if hits := detector.Process(sound, nil); (len(hits) == 0) != (ignored != 0) {
			t.Errorf("ignoring %.0f Hz, it heard %v", ignored, hits)
		}
	}
}
