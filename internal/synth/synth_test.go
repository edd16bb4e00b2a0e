package synth

import (
	"cmp"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/livetap/livetap/internal/drum"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func TestScoresAreSeededOrderedAndInRange(t *testing.T) {
	for _, play := range []func(*rand.Rand, float64) Score{Performance, Groove, Loop, Click, Scatter} {
		for seed := range uint64(60) {
			score := play(seeded(seed), 30)
			if !reflect.DeepEqual(score, play(seeded(seed), 30)) {
				t.Fatalf("seed %d gives two scores", seed)
			}
			if len(score.Notes) < 5 || score.Notes[0].At < 0 || score.Seconds() >= 30 ||
				!slices.IsSortedFunc(score.Notes, func(a, b Note) int { return cmp.Compare(a.At, b.At) }) ||
				!slices.IsSortedFunc(score.Beats, func(a, b Beat) int { return cmp.Compare(a.At, b.At) }) {
				t.Fatalf("seed %d: too few notes, or times out of order: %v", seed, score)
			}
			before := -1.0
			for _, hit := range score.Heard(seeded(seed)) {
				levels := slices.Concat(hit.Bands[:], hit.Strokes[:], []float32{hit.Strength, hit.Doubt})
				if hit.At-before < drum.SameHit.Seconds() || !(slices.Min(levels) >= 0 && slices.Max(levels) <= 1) {
					t.Fatalf("seed %d: %+v after a hit at %.3f s", seed, hit, before)
				}
				before = hit.At
			}
		}
	}
}

func TestGroovesHaveEveryMeterAndKickOnTheOne(t *testing.T) {
	meters, bars, kicked := map[int]int{}, 0, 0
	for seed := range uint64(400) {
		score := Groove(seeded(seed), 15)
		meters[slices.MaxFunc(score.Beats, func(a, b Beat) int { return a.Count - b.Count }).Count]++
		for _, beat := range score.Beats {
			if beat.Count != 1 {
				continue
			}
			bars++
			if slices.ContainsFunc(score.Notes, func(n Note) bool { return n.Key == kick && math.Abs(n.At-beat.At) < 0.05 }) {
				kicked++
			}
		}
	}
	if len(meters) != 6 || meters[4] < 300 || meters[3] < 20 {
		t.Errorf("grooves by meter: %v, want all from 2 to 7, and mostly 4", meters)
	}
	if kicked < bars*2/3 {
		t.Errorf("%d of %d bars start with a kick, want two thirds", kicked, bars)
	}
}

func TestPlayedFusesStrokesAndDropsFaintOnes(t *testing.T) {
	got := Score{Notes: []Note{{1, kick, 0.5}, {1.03, ride, 0.75}, {1.2, snare, 0.1}, {1.4, midTom, 1}}}.Played()
	want := []Hit{
		{At: 1, Strength: 0.5, Bands: [3]float32{0.5, 0, 0}, Strokes: [3]float32{0.5, 0, 0.75}},
		{At: 1.4, Strength: 1, Bands: [3]float32{0, 1, 0}, Strokes: [3]float32{0, 1, 0}},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
