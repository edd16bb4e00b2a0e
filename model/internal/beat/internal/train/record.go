package main

import (
	"math"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset"
)

// record plays so many performances in rooms, in bands and among people, and keeps what the detector reports.
// The people are heard before the drummer starts and after the last stroke, and in some scenes nobody drums.
func (l *library) record(stage *studio.Studio, scenes int) error {
	const playing, after = 24, 5 // seconds
	for range scenes {
		company := l.Float64()
		scene := studio.Scene{Band: company < 0.3, Crowd: company > 0.55}
		score := l.performance(playing)
		if l.chance(0.5) { // the drummer comes in on a later bar
			from := l.Float64() * (score.Seconds() - playing)
			for _, b := range score.Beats {
				if b.Count == 1 && b.At > from {
					score = score.Excerpt(b.At-0.05, b.At+playing)
					break
				}
			}
		}
		before := 0.1
		if scene.Crowd {
			before = 6 * l.Float64()
		}
		score = synth.Score{}.Then(before, score.Excerpt(0, playing))
		if scene.Seconds = score.Seconds() + after; company > 0.93 {
			score = synth.Score{}
		}
		hits, err := detect(stage.Record(l.Uint64(), score, scene))
		if err != nil {
			return err
		}
		l.recorded = append(l.recorded, piece{hits, score.Beats})
	}
	return nil
}

func detect(recording studio.Recording) (hits []synth.Hit, err error) {
	detector, err := onset.New(recording.RateHz)
	if err != nil {
		return nil, err
	}
	heard, strokes := detector.ProcessStrokes(recording.Sound, nil, nil)
	for i, hit := range heard {
		hits = append(hits, synth.Hit{At: hit.At.Seconds(), Strength: hit.Strength, Bands: hit.Bands, Doubt: hit.Doubt})
		for ; len(strokes) > 0 && (i+1 == len(heard) || strokes[0].At < heard[i+1].At); strokes = strokes[1:] {
			hits[i].Strokes[strokes[0].Drum] = strokes[0].Strength
		}
	}
	return hits, nil
}

// replay is a recording, a little faster or slower, from its start or from a random moment.
func (l *library) replay() (p piece) {
	recorded, stretch, from := l.recorded[l.IntN(len(l.recorded))], math.Exp(0.05*l.NormFloat64()), 0.0
	if l.chance(0.6) {
		from = 16 * l.Float64()
	}
	for _, hit := range recorded.hits {
		if hit.At = (hit.At - from) * stretch; hit.At >= 0 {
			p.hits = append(p.hits, hit)
		}
	}
	p.beats = synth.Score{Beats: recorded.beats}.Excerpt(from, math.Inf(1)).Retimed(func(at float64) float64 { return at * stretch }).Beats
	return p
}
