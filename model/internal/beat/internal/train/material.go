package main

import (
	"math"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/synth"
)

const shortestTake = 10 // seconds

// piece is hits with their true beats.
type piece struct {
	hits  []synth.Hit
	beats []synth.Beat
}

// library draws the training material.
type library struct {
	*rand.Rand
	takes    []synth.Take // a long one is listed several times
	recorded []piece
}

func newLibrary(random *rand.Rand, takes []synth.Take) *library {
	l := &library{Rand: random}
	for _, take := range takes {
		if take.Fill {
			continue
		}
		for range int(math.Sqrt(min(take.Seconds(), 300) / shortestTake)) {
			l.takes = append(l.takes, take)
		}
	}
	return l
}

func (l *library) chance(p float64) bool { return l.Float64() < p }

// take is a real drummer, a little faster or slower, and as another might have played it: with some drums louder
// or softer, or left out.
func (l *library) take() synth.Score {
	stretch := math.Exp(0.07 * l.NormFloat64())
	score := l.takes[l.IntN(len(l.takes))].Retimed(func(at float64) float64 { return at * stretch })
	var gains [128]float32 // of each key
	for key := range gains {
		gains[key] = float32(math.Exp(0.2*l.NormFloat64()) * number(!l.chance(0.06)))
	}
	for i, note := range score.Notes {
		score.Notes[i].Velocity = min(1, note.Velocity*gains[note.Key])
	}
	return score
}

// performance is a real or a synthetic one, with some time to spare for entering late.
func (l *library) performance(seconds float64) synth.Score {
	const spare = 8
	switch kind := l.Float64(); {
	case kind < 0.52:
		return l.take()
	case kind < 0.8:
		return synth.Groove(l.Rand, seconds+spare)
	case kind < 0.95:
		return synth.Loop(l.Rand, seconds+spare)
	case kind < 0.97:
		return synth.Click(l.Rand, seconds+spare)
	}
	return synth.Performance(l.Rand, seconds+spare)
}

// piece is so many seconds of a performance, or of hits at random times, or of the one and then the other;
// or it is a recording.
func (l *library) piece(seconds float64) piece {
	switch kind := l.Float64(); {
	case kind > 0.8:
		return l.replay()
	case kind < 0.05:
		return l.hear(synth.Scatter(l.Rand, 2*seconds), 2*seconds)
	case kind < 0.09:
		music := l.performance(seconds).Excerpt(0, seconds)
		return l.hear(music.Then(seconds, synth.Scatter(l.Rand, seconds/2)), 2*seconds)
	}
	return l.hear(l.performance(seconds), seconds)
}

// hear reports so many seconds of a score as one of the inputs would: from a random moment, or from the start,
// perhaps after a silence. A plain hit list comes from a file, which starts with the playing more often.
func (l *library) hear(score synth.Score, seconds float64) piece {
	bare, late, from := l.chance(0.42), 0.65, 0.0
	if bare {
		late = 0.3
	}
	if l.chance(late) {
		from = l.Float64() * max(4, score.Seconds()-seconds)
	} else if l.chance(0.3) {
		from = -3 * l.Float64()
	}
	score = score.Excerpt(from, from+seconds)
	hits, nameless := score.Played(), l.chance(0.12)
	if l.chance(0.3) {
		hits = score.Detected(l.Rand)
	}
	for i := range hits {
		if bare {
			hits[i] = synth.Hit{At: hits[i].At}
		} else if nameless {
			clear(hits[i].Strokes[:])
		}
	}
	return piece{hits, score.Beats}
}

// remeter rebuilds a score of four beats a bar with another number: the first, the last, and the others in turn.
func remeter(score synth.Score, meter int) (rebuilt synth.Score) {
	const lead = 1.0 / 8 // beats by which a cut comes early
	beats, at := score.Beats, 0.0
	for first := 0; first+4 < len(beats) && beats[first+3].Count == 4; first += 4 {
		for count := 1; count <= meter; count++ {
			source := first + 1 + count%2
			switch count {
			case 1:
				source = first
			case meter:
				source = first + 3
			}
			period := beats[source+1].At - beats[source].At
			cut := score.Excerpt(beats[source].At-lead*period, beats[source+1].At-lead*period)
			for _, note := range cut.Notes {
				note.At += at
				rebuilt.Notes = append(rebuilt.Notes, note)
			}
			rebuilt.Beats = append(rebuilt.Beats, synth.Beat{At: at + lead*period, Count: count})
			at += period
		}
	}
	return rebuilt
}
