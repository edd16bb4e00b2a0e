package beat

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func atLeast(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(got >= want) {
		t.Errorf("%s is %.3f, want at least %.3f", what, got, want)
	}
}

func atMost(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(got <= want) {
		t.Errorf("%s is %.3f, want at most %.3f", what, got, want)
	}
}

func shows(bpm float64) func(Pulse) bool {
	return func(p Pulse) bool { return p.Trusted && atTempo(bpm)(p) }
}

func showsOtherThan(bpm float64) func(Pulse) bool {
	return func(p Pulse) bool { return p.Trusted && !atTempo(bpm)(p) }
}

func TestClickGivesItsOwnTempo(t *testing.T) {
	for bpm := 40.0; bpm <= 240; bpm += 10 {
		for _, voice := range []string{"1", "c"} {
			for _, jitter := range []float64{0, 0.008} {
				t.Run(fmt.Sprint(bpm, "/", voice, "/", jitter), func(t *testing.T) {
					d := newDrummer(uint64(bpm))
					d.jitter = jitter
					got, from := d.play(voice, 1, bpm, 40).perform(), 3+6*60/bpm
					atLeast(t, "time with the tempo shown", got.share(from, 40, shows(bpm)), 1)
					atMost(t, "time with another shown", got.share(0, 40, showsOtherThan(bpm)), 0)
					atLeast(t, "accuracy", got.accuracy(d.beats, from), 0.98)
					if jitter == 0 {
						atMost(t, "error in BPM", math.Abs(got.between(39, 40)[0].bpm()-bpm), 0.05)
					}
				})
			}
		}
	}
}

func TestGrooves(t *testing.T) {
	for _, groove := range []struct {
		name, score string
		perBeat     int
		tempi       []float64
	}{
		{"rock", rock, 2, []float64{75, 100, 125, 150}},
		{"funk", "K.hKS.hh.hK.S.hK", 4, []float64{85, 110}},
		{"funk without timbre", plain("K.hKS.h.K.hhS.h."), 4, []float64{85, 110}},
		{"swing", "K..S.hh..S.h", 3, []float64{100, 140, 170}},
		{"swing without timbre", "1..1.1", 3, []float64{100, 140}},
		{"light swing", "K..h.S..h.", 5, []float64{120}},
		{"shuffle", "K.hS.h", 3, []float64{90, 130}},
		{"shuffle without timbre", "1.1", 3, []float64{90, 130}},
		{"triplets", "KhhShh", 3, []float64{60, 90, 120}},
		{"waltz", "K.ShS.", 2, []float64{100, 140}},
	} {
		for _, bpm := range groove.tempi {
			t.Run(fmt.Sprint(groove.name, "/", bpm), func(t *testing.T) {
				d := newDrummer(1).play(groove.score, groove.perBeat, bpm, 30)
				got := d.perform()
				atLeast(t, "accuracy", got.accuracy(d.beats, 5), 0.95)
				atLeast(t, "time with the tempo shown", got.share(12, 30, shows(bpm)), 1)
				atMost(t, "time with another shown", got.share(0, 30, showsOtherThan(bpm)), 0)
			})
		}
	}
}

// steadyOnGrid checks that from 15 s on the pulse falls on the steps of a score without a stumble, and that from
// 20 s on its tempo is shown.
func steadyOnGrid(t *testing.T, d *drummer, step, bpm float64) {
	t.Helper()
	const from, shownFrom = 15, 20
	got := d.perform()
	atLeast(t, fmt.Sprintf("time with the tempo shown (last %.0f)", got.pulses[len(got.pulses)-1].bpm()), got.share(shownFrom, d.now, shows(bpm)), 1)
	first, _ := slices.BinarySearch(got.beats, from)
	for i := first; i < len(got.beats); i++ {
		if math.Abs(math.Remainder(got.beats[i]-d.beats[0], step)) > 0.05 || !near(60/bpm, got.beats[i]-got.beats[i-1], 0.15) {
			t.Fatalf("beat at %.2f s after one at %.2f s", got.beats[i], got.beats[i-1])
		}
	}
}

func TestOddMetersGetASteadyQuarterNote(t *testing.T) {
	for _, score := range []string{"KhShh", "KhhSh", "KhShKSh", "KhKhShh", "1.1..", "1.11.", "1.1.1..", "1.1.11."} {
		for _, bpm := range []float64{100, 130} {
			t.Run(fmt.Sprint(score, "/", bpm), func(t *testing.T) {
				steadyOnGrid(t, newDrummer(2).play(score, 2, bpm, 60), 30/bpm, bpm)
			})
		}
	}
}

func TestPaperPatternsGetASteadyPulse(t *testing.T) {
	for _, pattern := range []string{"101001", "101000", "10101001", "10010", "1001001010", "10110010", "101010100100"} {
		for _, bpm := range []float64{60, 100, 140} {
			want := bpm
			if bpm == 60 && pattern != "101000" {
				want = 120 // a digit lasts half a second, and is itself the easiest pulse to tap
			}
			for _, voice := range []string{"1", "c"} {
				t.Run(fmt.Sprint(pattern, "/", bpm, "/", voice), func(t *testing.T) {
					d := newDrummer(3)
					d.jitter = 0.002
					steadyOnGrid(t, d.play(strings.ReplaceAll(pattern, "1", voice), 2, bpm, 90), 30/bpm, want)
				})
			}
		}
	}
}

func TestFollowsDrift(t *testing.T) {
	for _, speedUp := range []float64{-0.2, 0.1, 0.3} {
		for _, score := range []string{rock, "1.11..1.", "1."} {
			t.Run(fmt.Sprint(speedUp, "/", score), func(t *testing.T) {
				d := newDrummer(4)
				d.speedUp = speedUp
				got := d.play(score, 2, 105, 60).perform()
				atLeast(t, "accuracy", got.accuracy(d.beats, 5), 0.97)
				atLeast(t, "time trusted", got.share(12, 60, isTrusted), 1)
			})
		}
	}
}

func TestFollowsSuddenChange(t *testing.T) {
	for _, change := range []struct {
		score    string
		from, to float64
	}{
		{rock, 100, 108}, {rock, 100, 130}, {rock, 130, 90}, {rock, 90, 120}, {rock, 120, 112}, {rock, 90, 135}, {rock, 140, 80},
		{"1.11..1.", 100, 125}, {"1.11..1.", 140, 100}, {"1.11..1.", 100, 110},
		{"1.", 120, 60}, {"1.", 80, 160}, {"1.", 100, 110}, {"c.", 200, 70},
	} {
		t.Run(fmt.Sprint(change), func(t *testing.T) {
			d := newDrummer(5).play(change.score, 2, change.from, 30)
			changed := d.now
			got := d.play(change.score, 2, change.to, 25).perform()
			atLeast(t, "accuracy from 6 s after", got.accuracy(d.beats, changed+6), 0.97)
			atMost(t, "seconds to the new tempo", got.wait(changed, atTempo(change.to)), 5)
			atMost(t, "seconds until it is shown", got.wait(changed, shows(change.to)), 10)
		})
	}
}

func TestHoldsThroughFillsAndStrayHits(t *testing.T) {
	for name, disturb := range map[string]func(*drummer){
		"sixteenths": func(d *drummer) { d.play("SSSSTTTTSSTTTTKK", 4, 110, 1) },
		"triplets":   func(d *drummer) { d.play("SSSTTTSSSTTT", 3, 110, 1) },
		"off-beats":  func(d *drummer) { d.play("..S..S..T..T..K.", 4, 110, 1) },
		"break":      func(d *drummer) { d.play("K...", 1, 110, 1) },
		"stray hit":  func(d *drummer) { d.strike(voices['S'], d.now+0.1) },
	} {
		t.Run(name, func(t *testing.T) {
			d := newDrummer(6).play(rock, 2, 110, 15)
			disturb(d)
			got := d.play(rock, 2, 110, 10).perform()
			atLeast(t, "accuracy", got.accuracy(d.beats, 5), 1)
			atLeast(t, "time with the tempo shown", got.share(10, d.now, shows(110)), 1)
		})
	}
	for _, bpm := range []float64{40, 70, 120, 220} {
		t.Run(fmt.Sprint("stray hit in a click/", bpm), func(t *testing.T) {
			d := newDrummer(6).play("1", 1, bpm, 15)
			d.strike(voices['1'], d.now+30/bpm)
			got := d.play("1", 1, bpm, 15).perform()
			atLeast(t, "time with the tempo shown", got.share(14, d.now, shows(bpm)), 1)
		})
	}
}

func TestSilenceEndsThePulse(t *testing.T) {
	d := newDrummer(7).play(rock, 2, 100, 10)
	stopped := d.strokes[len(d.strokes)-1].at
	got := d.rest(10).perform()
	atLeast(t, "time with a pulse before", got.share(5, stopped, hasPulse), 1)
	atMost(t, "seconds to the last beat", got.beats[len(got.beats)-1]-stopped, 4)
	atMost(t, "time with a pulse after", got.share(stopped+4, d.now, hasPulse), 0)
}

func TestSameGrooveIsPickedUpFaster(t *testing.T) {
	for _, score := range []string{rock, "1.11..1.", "1."} {
		t.Run(score, func(t *testing.T) {
			d := newDrummer(8).play(score, 2, 96, 20).rest(8.3)
			resumed := d.now
			got := d.play(score, 2, 96, 20).perform()
			atMost(t, "seconds to the pulse", got.wait(resumed, atTempo(96)), got.wait(0.5, atTempo(96))-0.2)
			atMost(t, "seconds until it is shown", got.wait(resumed, shows(96)), got.wait(0.5, shows(96))-0.5)
			atLeast(t, "accuracy", got.accuracy(d.beats, resumed+2), 0.97)
		})
	}
}

func TestAnotherTempoAfterAPauseIsNotMistaken(t *testing.T) {
	for _, bpm := range []float64{80, 110, 128, 144} {
		d := newDrummer(9).play(rock, 2, 96, 20).rest(6)
		resumed := d.now
		got := d.play(rock, 2, bpm, 20).perform()
		atLeast(t, fmt.Sprint("accuracy at ", bpm), got.accuracy(d.beats, resumed+5), 0.97)
		atMost(t, fmt.Sprint("time with another tempo than ", bpm), got.share(resumed, d.now, showsOtherThan(bpm)), 0)
	}
}

func TestRandomHitsAreNotTrusted(t *testing.T) {
	for _, perSecond := range []float64{1, 2, 4, 8} {
		for _, letters := range []string{"1", "KShT"} {
			t.Run(fmt.Sprint(perSecond, "/", letters), func(t *testing.T) {
				const seeds = 5
				withPulse := 0.0
				for seed := range uint64(seeds) {
					got := newDrummer(seed).scatter(letters, perSecond, 60).perform()
					atMost(t, "time trusted", got.share(0, 60, isTrusted), 0)
					withPulse += got.share(0, 60, hasPulse) / seeds
				}
				atMost(t, "time with a pulse", withPulse, 0.35)
			})
		}
	}
}

func TestTrustEndsWhenPlayingTurnsRandom(t *testing.T) {
	d := newDrummer(10).play(rock, 2, 100, 30)
	turned := d.now
	got := d.scatter("KSh", 4, 40).perform()
	atMost(t, "time trusted", got.share(turned+6, d.now, isTrusted), 0)
	atMost(t, "changes of trust", float64(got.trustChanges()), 2)
}

// medley passes through every state of the tracker.
func medley() *drummer {
	return newDrummer(11).play(rock, 2, 100, 15).play("K.hKS.hh.hK.S.hK", 4, 123, 15).rest(5).
		play("1", 1, 80, 10).play("1", 1, 160, 10).scatter("KSh", 5, 10)
}

func TestSameHitsGiveSamePulsesAfterReset(t *testing.T) {
	tracker := New(Hint{})
	first := medley().performTo(tracker)
	tracker.Reset()
	if tracker.Pulse() != (Pulse{}) {
		t.Errorf("pulse after Reset is %+v", tracker.Pulse())
	}
	if !slices.Equal(first.pulses, medley().performTo(tracker).pulses) {
		t.Error("the second run differs from the first")
	}
}

func (d *drummer) feed(tracker *Tracker, offset time.Duration) {
	for _, s := range d.strokes {
		tracker.Hear(Hit{At: offset + duration(s.at), Strength: s.strength, Bands: s.bands})
	}
}

func TestAllocatesNothing(t *testing.T) {
	tracker, d := New(Hint{}), medley()
	atMost(t, "allocations", testing.AllocsPerRun(2, func() {
		tracker.Reset()
		d.feed(tracker, 0)
	}), 0)
}

func TestEightHoursLoseNoPrecision(t *testing.T) {
	const period = 1234567 * time.Microsecond
	tracker, at := New(Hint{}), time.Duration(0)
	for ; at < 8*time.Hour; at += period {
		tracker.Hear(Hit{At: at, Strength: 0.5, Bands: [3]float32{0.2, 0.5, 0}})
	}
	pulse := tracker.Pulse()
	if !pulse.Trusted || (pulse.Period-period).Abs() > 10*time.Microsecond || (pulse.Anchor+period-at).Abs() > 100*time.Microsecond {
		t.Errorf("pulse is %+v, want a period of %v from %v", pulse, period, at-period)
	}

	d, early, late := newDrummer(12).play(rock, 2, 100, 20), New(Hint{}), New(Hint{})
	d.feed(early, 0)
	d.feed(late, 8*time.Hour)
	if a, b := early.Pulse(), late.Pulse(); (b.Anchor-8*time.Hour-a.Anchor).Abs() > 10*time.Microsecond || (b.Period-a.Period).Abs() > 10*time.Microsecond {
		t.Errorf("the same groove gives %+v at first and %+v after 8 hours", a, b)
	}
}

func TestBadHitsAreHarmless(t *testing.T) {
	tracker, nan, inf := New(Hint{}), float32(math.NaN()), float32(math.Inf(1))
	for at := time.Duration(0); at < 15*time.Second; at += 500 * time.Millisecond {
		tracker.Hear(Hit{At: at, Strength: nan, Bands: [3]float32{inf, -1, nan}})
		tracker.Hear(Hit{At: at, Strength: 1, Bands: [3]float32{}})
		tracker.Hear(Hit{At: at - time.Second, Strength: 1, Bands: [3]float32{}})
	}
	if pulse := tracker.Pulse(); !shows(120)(pulse) {
		t.Errorf("pulse is %+v, want a trusted 120 BPM", pulse)
	}
}

// BenchmarkMinute hears a minute of sixteenths at 110 BPM. It also reports the slowest hit, each hit counted by its
// fastest run so that the machine's own hiccups do not show.
func BenchmarkMinute(b *testing.B) {
	d, tracker := newDrummer(1).play("KhhKShhhhhKhShhK", 4, 110, 59), New(Hint{})
	fastest := slices.Repeat([]time.Duration{time.Hour}, len(d.strokes))
	b.ReportAllocs()
	for b.Loop() {
		tracker.Reset()
		for i, s := range d.strokes {
			began := time.Now()
			tracker.Hear(Hit{At: duration(s.at), Strength: s.strength, Bands: s.bands})
			fastest[i] = min(fastest[i], time.Since(began))
		}
	}
	b.ReportMetric(float64(slices.Max(fastest).Microseconds()), "µs/slowest-hit")
}
