package studio

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/livetap/livetap/internal/synth"
)

func TestRecordingsRepeatAndStayInRange(t *testing.T) {
	for seed := range uint64(12) {
		score, scene := synth.Groove(rand.New(rand.NewPCG(seed, 0)), 2), Scene{Seconds: 2, Band: seed%3 == 1, Crowd: seed%3 == 2, ToneHz: 3000 * float64(seed%2)}
		first, second := (&Studio{}).Record(seed, score, scene), (&Studio{}).Record(seed, score, scene)
		if !slices.Equal(first.Sound, second.Sound) {
			t.Errorf("seed %d gives two different recordings", seed)
		}
		if peak := sound(first.Sound).peak(); len(first.Sound) != 2*first.RateHz || !(peak > 1e-3 && peak <= 1) {
			t.Errorf("seed %d: %d samples at %d Hz with a peak of %g", seed, len(first.Sound), first.RateHz, peak)
		}
	}
}

// The labels are only as good as this.
func TestEveryPieceSoundsAtItsNote(t *testing.T) {
	for _, p := range pieces[:clicks] {
		var errorsMS []float64
		for seed := range uint64(9) {
			track := make(sound, samples(1))
			(&Studio{}).drummer(newDice(seed, 0), track, []synth.Note{{At: 0.5, Key: p.keys[0], Velocity: 0.9}})
			errorsMS = append(errorsMS, math.Abs(1000*float64(track.reaches(-20))/rateHz-500))
		}
		if slices.Sort(errorsMS); errorsMS[len(errorsMS)/2] > 0.5 || errorsMS[len(errorsMS)-1] > 8 {
			t.Errorf("key %d sounds %.1f ms away from its note", p.keys[0], errorsMS)
		}
	}
}

func TestAirFillsTheTopOctave(t *testing.T) {
	treble := func(s sound) float64 {
		s = slices.Clone(s)
		s.highPass(10000, 6)
		return s.rms()
	}
	speech := make(sound, samples(1))
	for i := range speech {
		speech[i] = float32(math.Sin(2*math.Pi*6500*float64(i)/rateHz) * math.Sin(math.Pi*float64(i)/rateHz))
	}
	before := treble(speech)
	if speech.addAir(newDice(1, 0)); treble(speech) < 100*before {
		t.Errorf("the sound above 10 kHz went from %g to %g", before, treble(speech))
	}
}

func TestMissingMaterialIsNamed(t *testing.T) {
	for remedy, material := range map[string]Material{"name a sound font": {Fonts: []string{"none.sf2"}}, "name a folder": {Voices: t.TempDir()}} {
		if _, err := New(material); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("%+v: error %v does not say %q", material, err, remedy)
		}
	}
}
