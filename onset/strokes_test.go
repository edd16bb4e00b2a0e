package onset_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/onset"
)

func TestStrokesNameEachDrumInTime(t *testing.T) {
	bar := [][]drum.Kind{{drum.Kick}, {drum.Cymbal}, {drum.Snare}, {drum.Cymbal}, {drum.Cymbal, drum.Kick}, {drum.Cymbal}, {drum.Kick, drum.Snare}, {drum.Cymbal}}
	// The synthesiser itself starts each note a few milliseconds late.
	const apart = 0.01 // between the drums of one hit
	times := pulse(2*len(bar), 0.2613)
	var track smf.Track
	var want, got []onset.Stroke
	for i, at := range times {
		for k, which := range bar[i%len(bar)] {
			stroke := onset.Stroke{At: seconds(at + apart*float64(k)), Drum: which}
			want, track.Notes = append(want, stroke), append(track.Notes, smf.Note{At: stroke.At, Channel: smf.DrumChannel, Key: drum.Note(which), Velocity: 100})
		}
	}

	d, fed := newDetector(t, usualRate), 0
	var hits []onset.Hit
	for block := range slices.Chunk(played(t, track), usualRate/1000) {
		known := len(got)
		hits, got = d.ProcessStrokes(block, hits, got)
		fed++
		for _, stroke := range got[known:] {
			if late := time.Duration(fed)*time.Millisecond - stroke.At; late < 0 || late > 60*time.Millisecond || stroke.At < hits[len(hits)-1].At {
				t.Errorf("%+v is reported %v late, after the hit at %v", stroke, late, hits[len(hits)-1].At)
			}
		}
	}
	expectHits(t, hits, times, 6*time.Millisecond)
	for _, stroke := range want {
		if !slices.ContainsFunc(got, func(s onset.Stroke) bool { return s.Drum == stroke.Drum && (s.At-stroke.At).Abs() < 9*time.Millisecond }) {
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
