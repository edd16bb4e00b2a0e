package onset_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/onset"
)

func TestStrokesNameEachDrumInTime(t *testing.T) {
	voices, gains := [drum.Kinds]voice{kick, snare, hat}, [drum.Kinds]float32{0.5, 0.5, 0.2}
	bar := [][]drum.Kind{{drum.Kick}, {drum.Cymbal}, {drum.Snare}, {drum.Cymbal}, {drum.Cymbal, drum.Kick}, {drum.Cymbal}, {drum.Kick, drum.Snare}, {drum.Cymbal}}
	const apart = 0.01 // between the drums of one hit
	sound, times := silence(usualRate, 5), pulse(2*len(bar), 0.2613)
	var want, got []onset.Stroke
	for i, at := range times {
		for k, which := range bar[i%len(bar)] {
			strike(sound, voices[which].render(usualRate), usualRate, gains[which], at+apart*float64(k))
			want = append(want, onset.Stroke{At: seconds(at + apart*float64(k)), Drum: which})
		}
	}

	d, fed := newDetector(t, usualRate), 0
	var hits []onset.Hit
	for block := range slices.Chunk(sound, usualRate/1000) {
		known := len(got)
		hits, got = d.ProcessStrokes(block, hits, got)
		fed++
		for _, stroke := range got[known:] {
			if late := time.Duration(fed)*time.Millisecond - stroke.At; late < 0 || late > 60*time.Millisecond || stroke.At < hits[len(hits)-1].At {
				t.Errorf("%+v is reported %v late, after the hit at %v", stroke, late, hits[len(hits)-1].At)
			}
		}
	}
	expectHits(t, hits, times, 3*time.Millisecond)
	for _, stroke := range want {
		if !slices.ContainsFunc(got, func(s onset.Stroke) bool { return s.Drum == stroke.Drum && (s.At-stroke.At).Abs() < 6*time.Millisecond }) {
			t.Errorf("no %v at %v", stroke.Drum, stroke.At)
		}
	}
	if len(got) != len(want) {
		t.Errorf("%d strokes, want %d: %v", len(got), len(want), got)
	}
}

func TestLowestSensitivityGatesByLevel(t *testing.T) {
	for name, after := range map[string]float64{"bleed": 0.3, "a pad's rebound": 0.12} {
		t.Run(name, func(t *testing.T) {
			sound, times, stroke := silence(usualRate, 16), pulse(25, 0.6007), snare.render(usualRate)
			for _, at := range times {
				strike(sound, stroke, usualRate, 0.5, at)
				strike(sound, stroke, usualRate, 0.5*decibels(-20), at+after)
			}
			if heard := len(detect(t, usualRate, sound)); heard < 45 {
				t.Fatalf("%d hits at the usual sensitivity, so there is little to gate", heard)
			}
			d := newDetector(t, usualRate)
			d.SetSensitivity(-5)
			expectHits(t, d.Process(sound[:int((times[24]+0.4)*usualRate)], nil), times, 2*time.Millisecond)
			if below := 20 * math.Log10(float64(d.Gate()/slices.Max(sound))); below < -18 || below > -12 {
				t.Errorf("the gate is said to be at %.1f dB from the strokes' peak, want it between them and their copies", below)
			}
		})
	}
}
