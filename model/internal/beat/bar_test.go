package beat_test

import (
	"fmt"
	"testing"

	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/trial"
)

// countsRight checks that every beat from a time on is announced, with the drummer's count.
func countsRight(t *testing.T, got *listening, d *drummer, from float64) {
	t.Helper()
	const edge = 0.08
	truth := trial.Between(d.Beats, from, d.now)
	beats := trial.Between(got.Beats, truth[0].At-edge, truth[len(truth)-1].At+edge)
	if len(beats) != len(truth) || got.marks(d, from).Beat < 1 {
		t.Fatalf("%d beats for the drummer's %d, with an accuracy of %.2f", len(beats), len(truth), got.marks(d, from).Beat)
	}
	for i, b := range beats {
		if b.Count != truth[i].Count {
			t.Fatalf("the beat at %.1f s is counted %d, want %d", b.At, b.Count, truth[i].Count)
		}
	}
}

func TestCountsThreeAndFourUnpromptedFromMidBar(t *testing.T) {
	for _, l := range []line{rock, funk, waltz, {"K.S.Sh", 2}} {
		for _, bpm := range []float64{90, 125} {
			t.Run(fmt.Sprint(l, bpm), func(t *testing.T) {
				d := newDrummer(1).play(l, bpm, 40)
				d.Score = d.Excerpt(0.5+1.3*60/bpm, d.now)
				got := d.perform()
				countsRight(t, got, d, 12)
				atMost(t, "time with a count in the first second", got.share(0, 1, hasCount), 0)
			})
		}
	}
}

func TestCountsEveryMeterWithAHint(t *testing.T) {
	for meter, letters := range map[int]string{2: "KhSh", 3: "KhShSh", 4: "KhShhKSh", 5: "KhShhKShSS", 6: "KhhhhhShhhhh", 7: "KhShhKShhhShSS"} {
		t.Run(fmt.Sprint(meter), func(t *testing.T) {
			d := newDrummer(2).play(line{letters, 2}, 120, 40)
			countsRight(t, listen(beat.Hint{SlowestBPM: 120, FastestBPM: 120, Meter: meter}, d.hits()).until(d.now), d, 12)
		})
	}
}

func TestCountSurvivesFillsAndBreaks(t *testing.T) {
	for name, bar := range map[string]line{
		"sixteenths": {"SSSSTTTTSSTTTTKK", 4}, "triplets": {"SSSTTTSSSTTT", 3}, "off-beats": {"..S..S..T..T..K.", 4},
		"break": {"K...", 1}, "silence": {"....", 1},
	} {
		for _, bpm := range []float64{80, 110, 140} {
			t.Run(fmt.Sprint(name, "/", bpm), func(t *testing.T) {
				d := newDrummer(6).play(rock, bpm, 15).once(bar, bpm)
				resumed := d.now
				got := d.play(rock, bpm, 10).perform()
				countsRight(t, got, d, resumed+0.1)
				if bpm > 80 { // a slower bar of silence is long enough to stop the beats
					countsRight(t, got, d, 10)
					atLeast(t, "time with the tempo shown", got.share(10, d.now, shows(bpm)), 1)
				}
			})
		}
	}
}

func TestCountSurvivesASlowBarOfSilence(t *testing.T) {
	d := newDrummer(6).play(waltz, 100, 15).once(line{"...", 1}, 100).once(line{"...", 1}, 100)
	resumed := d.now
	got := d.play(waltz, 100, 10).perform()
	atMost(t, "time with a pulse late in the silence", got.share(resumed-0.3, resumed, hasPulse), 0)
	countsRight(t, got, d, resumed+0.1)
}
