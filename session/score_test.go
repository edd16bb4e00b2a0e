package session

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func atMilliseconds(values ...int) []time.Duration {
	times := make([]time.Duration, len(values))
	for i, value := range values {
		times[i] = time.Duration(value) * time.Millisecond
	}
	return times
}

func TestMatch(t *testing.T) {
	ms := atMilliseconds
	for name, c := range map[string]struct {
		hits, taps           []time.Duration
		precision, recall, f float64
	}{
		"both edges count":        {ms(1000, 2000), ms(950, 2050), 1, 1, 1},
		"just past both edges":    {ms(1000, 2000), ms(949, 2051), 0, 0, 0},
		"two taps share no hit":   {ms(1000), ms(990, 1010), 0.5, 1, 2.0 / 3},
		"two hits share no tap":   {ms(990, 1010), ms(1000), 1, 0.5, 2.0 / 3},
		"nearest first would err": {ms(1000, 1050), ms(1045, 1095), 1, 1, 1},
		"misses and an extra":     {ms(1000, 2000, 3000, 4000), ms(1000, 2500, 4000), 2.0 / 3, 0.5, 4.0 / 7},
		"no taps":                 {ms(1000), nil, 0, 0, 0},
		"nothing":                 {},
	} {
		m := Match(c.hits, c.taps, 50*time.Millisecond)
		if m.Precision() != c.precision || m.Recall() != c.recall || m.F() != c.f {
			t.Errorf("%s: precision %v, recall %v, F %v", name, m.Precision(), m.Recall(), m.F())
		}
	}
}

func randomTimes(random *rand.Rand) []time.Duration {
	times := make([]time.Duration, 1+random.IntN(6))
	for i := range times {
		times[i] = time.Duration(random.IntN(20))
	}
	slices.Sort(times)
	return times
}

// mostPairs tries every matching.
func mostPairs(hits, taps []time.Duration, window time.Duration) int {
	if len(hits) == 0 {
		return 0
	}
	most := mostPairs(hits[1:], taps, window)
	for i, tap := range taps {
		if (tap - hits[0]).Abs() <= window {
			most = max(most, 1+mostPairs(hits[1:], slices.Delete(slices.Clone(taps), i, i+1), window))
		}
	}
	return most
}

func TestMatchAndNearestAgreeWithExhaustiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		hits, taps := randomTimes(random), randomTimes(random)
		if got, want := Match(hits, taps, 2).Matched, mostPairs(hits, taps, 2); got != want {
			t.Fatalf("%d and %d: %d pairs, want %d", hits, taps, got, want)
		}
		for i, got := range nearest(hits, taps) {
			want := 0
			for j, tap := range taps {
				if (tap - hits[i]).Abs() < (taps[want] - hits[i]).Abs() {
					want = j
				}
			}
			if got != want {
				t.Fatalf("nearest to %d in %d is number %d, want %d", hits[i], taps, got, want)
			}
		}
	}
}

func TestSynchrony(t *testing.T) {
	ms := atMilliseconds
	for name, c := range map[string]struct {
		hits, taps                []time.Duration
		r, degrees, mean, sd, ibd float64
	}{
		// Every phase is 360° × −40/400.
		"steadily early": {ms(400, 800, 1200, 1600), ms(360, 760, 1160, 1560), 1, -36, -40, 0, 0},
		// Phases of +45° and −45°. Asynchronies 50, −50, 0. Intervals of 300 and 450 for 400.
		"late, then early": {ms(400, 800, 1200), ms(450, 750, 1200), math.Sqrt(0.5), 0, 0, 50, (0.25 + 0.125) / 3},
		// The same 100 ms is 90° of the short interval and 45° of the long one.
		"uneven pattern": {ms(0, 400, 1200), ms(100, 500, 1300), math.Cos(math.Pi / 8), 67.5, 100, 0, 0},
		// The extra tap is nobody's closest, but halves the interval that ends at 2000.
		"extra tap": {ms(0, 1000, 2000, 3000), ms(0, 1000, 1500, 2000, 3000), 1, 0, 0, 0, 0.5 / 4},
		// The missed hit takes the earlier neighbour, a whole turn away, and the
		// next interval is doubled. Asynchronies 0, 0, −1000, 0.
		"missed hit": {ms(0, 1000, 2000, 3000), ms(0, 1000, 3000), 1, 0, -250, 500, 1.0 / 4},
		// The second hit's closest tap has no interval before it, which leaves one term.
		"late start": {ms(0, 1000, 2000), ms(1000, 2100), 1, 0, 1100.0 / 3, math.Sqrt(910000.0 / 3), 0.1 / 2},
		"one hit":    {ms(1000), ms(990), 0, 0, -10, 0, 0},
		"twin hits":  {ms(1000, 1000), ms(500, 1000), 0, 0, 0, 0, 0},
		"no taps":    {hits: ms(1000, 2000)},
	} {
		s := MeasureSynchrony(c.hits, c.taps)
		got := []float64{s.R, s.MeanPhase * 180 / math.Pi, 1000 * s.MeanAsynchrony.Seconds(), 1000 * s.AsynchronySD.Seconds(), s.IBD}
		want := []float64{c.r, c.degrees, c.mean, c.sd, c.ibd}
		if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
			t.Errorf("%s: R, phase, mean, SD and IBD are %v, want %v", name, got, want)
		}
	}
}

func TestPairsLeaveOutMissesAndExtras(t *testing.T) {
	ms := atMilliseconds
	pairs := Pairs(ms(1000, 1100, 2000, 3000, 4000), ms(980, 1960, 2060, 3151, 4150), 150*time.Millisecond)
	var got []time.Duration
	for _, pair := range pairs {
		got = append(got, pair.Asynchrony())
	}
	if want := ms(-20, -40, 150); !slices.Equal(got, want) {
		t.Errorf("asynchronies %v, want %v", got, want)
	}
}
