package main

import (
	"log"
	"math"
	"slices"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/trial"
)

const (
	passageBeats = 48
	streams      = 16 // passages in a batch
)

// passage is a run of true beats, with the way to count them.
type passage struct {
	figures []beat.Figure
	truth   beat.Reading
}

// barPiece has other meters than four far more often than the takes do, and now and then a bar of silence.
func (l *library) barPiece() piece {
	const seconds, spare = 50, 8
	var score synth.Score
	switch kind := l.Float64(); {
	case kind < 0.13:
		return l.replay()
	case kind < 0.43:
		score = l.take()
	case kind < 0.56:
		score = remeter(l.take().Excerpt(0, 2*seconds), []int{2, 3, 3, 3, 5, 5, 6, 7, 7}[l.IntN(9)])
	case kind < 0.91:
		score = synth.Groove(l.Rand, seconds+spare)
	case kind < 0.97:
		score = synth.Loop(l.Rand, seconds+spare)
	default:
		score = synth.Click(l.Rand, seconds+spare)
	}
	p := l.hear(score, seconds)
	if first := 8 + l.IntN(passageBeats); l.chance(0.2) && first+4 < len(p.beats) {
		from, to := p.beats[first].At+0.1*(l.Float64()-0.5), p.beats[first+4].At-0.05
		p.hits = slices.DeleteFunc(p.hits, func(hit synth.Hit) bool { return from < hit.At && hit.At < to })
	}
	return p
}

// passageOf describes a piece's beats, from the first hit or, as after a change of leader, from later on.
func (l *library) passageOf(p piece) (pass passage) {
	var scribe beat.Scribe
	if len(p.hits) == 0 {
		return pass
	}
	from := p.hits[0].At
	if l.chance(0.15) {
		from += 5 * l.Float64()
	}
	for i := 0; i+1 < len(p.beats) && len(pass.figures) < passageBeats; i++ {
		on, next := p.beats[i], p.beats[i+1]
		end := next.At - (next.At-on.At)/8
		for ; len(p.hits) > 0 && p.hits[0].At < end; p.hits = p.hits[1:] {
			scribe.Hear(trial.HitOf(p.hits[0]), p.hits[0].Strokes)
		}
		if end <= from {
			continue
		}
		if on.Count > pass.truth.Meter && on.Count > 1 {
			pass.truth = beat.Reading{Meter: on.Count, First: (len(pass.figures) + 1) % on.Count}
		}
		pass.figures = append(pass.figures, scribe.Figure(trial.Duration(on.At), trial.Duration(next.At-on.At)))
	}
	return pass
}

func (l *library) fitBar(layers nn.Layers, count int) {
	const epochs, peakRate, decay, figureNoise = 5, 0.004, 0.1, 0.15
	passages := make([]passage, 0, count)
	for len(passages) < count {
		if pass := l.passageOf(l.barPiece()); len(pass.figures) >= 16 {
			passages = append(passages, pass)
		}
	}
	layers[0].Randomise(l.Rand, 1)
	layers[1].Randomise(l.Rand, 0.5)
	layers[2].Randomise(l.Rand, 0.05)
	var (
		trainer, noise   = nn.NewTrainer(layers, decay), newBlur(l.Rand)
		memory, output   = nn.NewRecurrent(layers[:2], streams, passageBeats), layers[2]
		figures          = make([]beat.Figure, passageBeats*streams)
		evidence, slopes = make([]tallies, len(figures)), make([]tallies, len(figures))
		byStates         = make([]float32, len(figures)*output.Inputs)
		done             = 0
	)
	for range epochs {
		l.Shuffle(count, func(i, j int) { passages[i], passages[j] = passages[j], passages[i] })
		loss := 0.0
		for some := range slices.Chunk(passages, streams) {
			clear(figures)
			clear(slopes)
			for stream, pass := range some {
				memory.Restart(stream)
				for n, figure := range pass.figures {
					figures[n*streams+stream] = figure
				}
			}
			noise.add(figureNoise, nn.Matrix(figures))
			states := memory.Forward(nn.Matrix(figures))
			output.Forward(nn.Matrix(evidence), states)
			for stream, pass := range some {
				loss += pass.blame(slopes[stream:], evidence[stream:])
			}
			output.Backward(byStates, nn.Matrix(slopes), states)
			memory.Backward(nil, byStates)
			done += len(some)
			trainer.Step(peakRate * nn.Schedule(float64(done)/float64(epochs*count)))
		}
		log.Printf("bar: loss %.3f on %d passages", loss/float64(count), count)
	}
}

// tallies has a number for each reading, or for each output of the network.
type tallies [beat.Readings]float32

// blame adds to the slopes by the evidence, whose rows for this passage are a batch apart. The loss is the
// cross-entropy of the choice among the readings after each beat: with the meter as a hint, and without.
func (p passage) blame(slopes, evidence []tallies) (loss float64) {
	if p.truth.Meter > 0 {
		loss += p.blameAmong(beat.ReadingsOf(p.truth.Meter), p.truth, slopes, evidence)
	}
	switch p.truth.Meter {
	case 2, 6: // four, or three, would be no mistake
	case 5, 7:
		loss += p.blameAmong(beat.ReadingsOf(0), beat.Reading{}, slopes, evidence)
	default:
		loss += p.blameAmong(beat.ReadingsOf(0), p.truth, slopes, evidence)
	}
	return loss / 2
}

func (p passage) blameAmong(readings []beat.Reading, truth beat.Reading, slopes, evidence []tallies) (loss float64) {
	scores, misses, right := make([]float64, len(readings)), make([][]float64, len(p.figures)), slices.Index(readings, truth)
	for n := range misses {
		for i, r := range readings {
			scores[i] = beat.BarKeep*scores[i] + float64(evidence[n*streams][r.Evidence(n)])
		}
		misses[n] = slices.Clone(scores)
		softmax(misses[n])
		loss -= math.Log(misses[n][right])
		misses[n][right]--
	}
	clear(scores)
	for n, miss := range slices.Backward(misses) {
		for i, r := range readings {
			scores[i] = beat.BarKeep*scores[i] + miss[i]
			slopes[n*streams][r.Evidence(n)] += flush(scores[i])
		}
	}
	return loss / float64(len(misses))
}
