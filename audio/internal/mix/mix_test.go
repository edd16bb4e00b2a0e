package mix

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const (
	rateHz     = 16000
	hitEvery   = rateHz / 4
	testFrames = 8 * hitEvery
)

// drums is silence, and then a burst of noise every quarter second.
func drums() []float32 {
	random := rand.New(rand.NewPCG(1, 1))
	samples := make([]float32, testFrames)
	for i := hitEvery; i < len(samples); i++ {
		samples[i] = float32((random.Float64() - 0.5) * math.Exp(-float64(i%hitEvery)/300))
	}
	return samples
}

func spread(mono, gains []float32, offset float32) (interleaved []float32) {
	for _, sample := range mono {
		for _, gain := range gains {
			interleaved = append(interleaved, gain*sample+offset)
		}
	}
	return interleaved
}

func mixed(t *testing.T, interleaved []float32, channels, pick, callFrames int) []float32 {
	t.Helper()
	mixer, err := New(channels, rateHz, pick)
	if err != nil {
		t.Fatal(err)
	}
	mono := make([]float32, len(interleaved)/channels)
	for start := 0; start < len(mono); start += callFrames {
		mixer.Mix(mono[start:min(start+callFrames, len(mono))], interleaved[start*channels:])
	}
	return mono
}

func TestDrumsSurviveOnAnyChannel(t *testing.T) {
	const settled = hitEvery + 4*rateHz/spansPerSecond // finding the leader and the signs takes the start of the first hit
	want := drums()
	for _, gains := range [][]float32{{1}, {1, 1}, {1, 0}, {0, 1}, {1, -1}, {-1, 1}, {0, 0, 0, 0, 1, 0}, {0, -1, 1, 0}} {
		for _, offset := range []float32{0, 0.1} {
			interleaved := spread(want, gains, offset)
			got := mixed(t, interleaved, len(gains), 0, testFrames)
			var same, inverted float64
			for i := settled; i < testFrames; i++ {
				same = max(same, math.Abs(float64(got[i]-offset-want[i])))
				inverted = max(inverted, math.Abs(float64(got[i]-offset+want[i])))
			}
			if off := min(same, inverted); off > 0.005 {
				t.Errorf("gains %v, offset %g: %g from the drums", gains, offset, off)
			}
			if !slices.Equal(got, mixed(t, interleaved, len(gains), 0, 7)) {
				t.Errorf("gains %v, offset %g: the length of a call matters", gains, offset)
			}
		}
	}
}

func TestPickingAChannel(t *testing.T) {
	want := drums()
	if !slices.Equal(mixed(t, spread(want, []float32{2, 1, 3}, 0), 3, 2, 100), want) {
		t.Error("channel 2 was not passed on as it is")
	}
	for channels, want := range map[int]string{1: "mono", 2: "choose 1 to 2"} {
		if _, err := New(channels, rateHz, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
