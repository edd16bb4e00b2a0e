package trial

import (
	"math"
	"sync"
	"testing"

	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/session"
)

var grooves = sync.OnceValue(func() Set { return Grooves(14, 30) })

func usual(t *testing.T, wavesOnly bool) stack.Config {
	t.Helper()
	if testing.Short() {
		t.Skip("plays minutes of drumming")
	}
	weights, err := stack.Pretrained()
	if err != nil {
		t.Fatal(err)
	}
	return stack.Config{Horizon: 0.2, Seed: 1, Weights: weights, WavesOnly: wavesOnly}
}

// The bounds lie just below what was measured.
// The losses are those that silencing a reservoir must bring: it has work to do.
func TestAccuracyOnSeededGrooves(t *testing.T) {
	type bounds map[Figure]float64
	for name, c := range map[string]struct {
		wavesOnly bool
		least     bounds
		losses    map[stack.Part]bounds
	}{
		"full": {false, bounds{Tap50: 0.895, Tap25: 0.816, Which: 0.837}, map[stack.Part]bounds{stack.Resonance: {Which: 0.002}}},
		"waves": {true, bounds{Tap50: 0.865, Tap25: 0.772, Which: 0.782, Beat: 0.82}, map[stack.Part]bounds{
			stack.TatumWaves: {Tap50: 0.003}, stack.TactusWaves: {Beat: 0.5}, stack.Resonance: {Tap50: 0.5},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			config := usual(t, c.wavesOnly)
			whole := grooves().Score(config)
			for figure, least := range c.least {
				if got := whole.Mean(figure); !(got >= least) {
					t.Errorf("%v is %.4f, want at least %g", figure, got, least)
				}
			}
			for part, losses := range c.losses {
				config.Without = part
				silenced := grooves().Score(config)
				for figure, least := range losses {
					if loss := whole.Mean(figure) - silenced.Mean(figure); !(loss >= least) {
						t.Errorf("without part %d, %v loses %.4f, want at least %g", part, figure, loss, least)
					}
				}
			}
		})
	}
}

func TestConfidenceIsTheShareOfTapsThatAreHit(t *testing.T) {
	for _, wavesOnly := range []bool{false, true} {
		config := usual(t, wavesOnly)
		var bins [6]struct{ taps, hit, confidence float64 }
		for _, track := range grooves().Tracks {
			announced := track.Play(config)
			met := make([]float64, len(announced.Hits))
			for _, tap := range session.Matches(track.Hits, announced.Hits, wide) {
				met[tap] = 1
			}
			for tap, confidence := range announced.Confidence {
				bin := &bins[int(max(0, min((confidence-0.4)*10, 5)))]
				bin.taps, bin.hit, bin.confidence = bin.taps+1, bin.hit+met[tap], bin.confidence+float64(confidence)
			}
		}
		for _, bin := range bins {
			said, share := bin.confidence/bin.taps, bin.hit/bin.taps
			if chance := 2.5 * math.Sqrt(said*(1-said)/bin.taps); math.Abs(said-share) > 0.04+chance {
				t.Errorf("waves only %v: of %g taps of confidence %.2f, %.2f were hit", wavesOnly, bin.taps, said, share)
			}
		}
	}
}
