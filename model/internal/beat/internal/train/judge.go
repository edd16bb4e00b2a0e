package main

import (
	"cmp"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/trial"
)

const (
	choicesAPiece = 12
	// A choice keeps the hypotheses that are right, those that scored best, and a few of the rest.
	bestKept, othersKept, mostKept = 8, 5, 20
)

// choice is the pool of hypotheses after one hit. It may be that none is right.
type choice struct {
	cues          []beat.Cues
	right, inTime []bool
	music         bool // there is a beat
}

// collect runs the tracker on so many pieces.
func (l *library) collect(networks beat.Networks, pieces int) (choices []choice) {
	for range pieces {
		p, tracker := l.piece(min(60, 18*math.Exp(0.55*l.NormFloat64()))), beat.NewWith(beat.Hint{}, networks)
		for i, hit := range p.hits {
			trial.Hear(tracker, hit) // which takes in the hit before
			if i == 0 || l.IntN(len(p.hits)) >= choicesAPiece {
				continue
			}
			if c := l.label(tracker.Candidates(), p.beats, p.hits[i-1].At); len(c.cues) > 0 {
				choices = append(choices, c)
			}
		}
	}
	return choices
}

func (l *library) label(candidates []beat.Candidate, beats []synth.Beat, now float64) (c choice) {
	const (
		ahead       = trial.Horizon + 0.1 // seconds after a hit at which its forecast is first used
		phaseWindow = 0.06                // seconds by which a right forecast may miss the beat
		tempoWindow = 0.04                // and the share by which it may miss the tempo
	)
	next, _ := slices.BinarySearchFunc(beats, now+ahead, func(b synth.Beat, at float64) int { return cmp.Compare(b.At, at) })
	if c.music = len(beats) > 1 && beats[0].At-0.5 < now && now < beats[len(beats)-1].At+0.7; c.music && (next == 0 || next == len(beats)) {
		return choice{} // too near an end to tell
	}
	slices.SortFunc(candidates, func(a, b beat.Candidate) int { return cmp.Compare(b.Score, a.Score) })
	for rank, candidate := range candidates {
		var right, inTime bool
		if c.music {
			period := candidate.Pulse.Period.Seconds()
			ratio := period / (beats[next].At - beats[next-1].At)
			at := func(level float64) bool { return math.Abs(ratio/level-1) < tempoWindow }
			right = at(1) && math.Abs(math.Remainder(beats[next].At-candidate.Pulse.Anchor.Seconds(), period)) < phaseWindow
			inTime = slices.ContainsFunc([]float64{1.0 / 4, 1.0 / 3, 1.0 / 2, 2.0 / 3, 3.0 / 4, 1, 4.0 / 3, 1.5, 2, 3, 4}, at)
		}
		if len(c.cues) < mostKept && (right || rank < bestKept || l.IntN(len(candidates)) < othersKept) {
			c.cues, c.right, c.inTime = append(c.cues, candidate.Cues), append(c.right, right), append(c.inTime, inTime)
		}
	}
	c.cues = slices.Clone(c.cues)
	return c
}

// blur adds noise to features, so that a network learns no finer detail than other drummers will share.
type blur struct {
	*rand.Rand
	normals []float32
}

func newBlur(random *rand.Rand) blur {
	b := blur{random, make([]float32, 1<<18)}
	for i := range b.normals {
		b.normals[i] = float32(random.NormFloat64())
	}
	return b
}

func (b blur) add(spread float32, features []float32) {
	simd.Axpy(spread, b.normals[b.IntN(len(b.normals)-len(features)):][:len(features)], features)
}

// fitJudge goes in rounds, since the hypotheses that survive to be chosen from depend on the judge.
func (l *library) fitJudge(networks beat.Networks, pieces int) {
	for _, share := range []int{60, 20, 1} {
		choices := l.collect(networks, pieces/share)
		for _, juror := range networks.Panel {
			fitJuror(l.Rand, juror, choices)
		}
	}
}

func fitJuror(random *rand.Rand, layers nn.Layers, choices []choice) {
	const batch, epochs, peakRate, decay, cueNoise = 32, 5, 0.004, 0.05, 0.15
	layers.Randomise(random)
	trainer, network, noise := nn.NewTrainer(layers, decay), nn.NewPerceptron(layers, batch*mostKept), newBlur(random)
	var cues []beat.Cues
	slopes, done := make([]float32, batch*mostKept*beat.Opinions), 0
	var loss float64
	for range epochs {
		random.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
		loss = 0
		for some := range slices.Chunk(choices, batch) {
			cues = cues[:0]
			for _, c := range some {
				cues = append(cues, c.cues...)
			}
			noise.add(cueNoise, nn.Matrix(cues))
			opinions, from := network.Forward(nn.Matrix(cues)), 0
			for _, c := range some {
				loss += c.blame(slopes[from:], opinions[from:])
				from += len(c.cues) * beat.Opinions
			}
			network.Backward(nil, slopes[:from])
			done += len(some)
			trainer.Step(peakRate * nn.Schedule(float64(done)/float64(epochs*len(choices))))
		}
	}
	log.Printf("juror: loss %.3f on %d choices", loss/float64(len(choices)), len(choices))
}

// blame sets the slopes by the opinions, and returns the cross-entropy of the choice among the hypotheses.
// Only a leader is asked whether it is in time, so each counts there as far as it is likely to lead.
func (c choice) blame(slopes, opinions []float32) float64 {
	const leastLead = 0.02
	var room [mostKept]float64
	chances := room[:len(c.cues)]
	for i := range chances {
		chances[i] = float64(opinions[i*beat.Opinions+beat.IsBeat])
	}
	softmax(chances)
	right := 0.0
	for i, chance := range chances {
		if c.right[i] {
			right += chance
		}
	}
	for i, chance := range chances {
		slope := slopes[i*beat.Opinions:][:beat.Opinions]
		slope[beat.IsBeat] = 0
		if right > 0 {
			slope[beat.IsBeat] = flush(chance - number(c.right[i])*chance/right)
		}
		miss := float64(nn.Sigmoid(opinions[i*beat.Opinions+beat.IsInTime])) - number(c.inTime[i])
		slope[beat.IsInTime] = flush((chance + leastLead) * miss)
	}
	if right == 0 {
		return 0
	}
	return -math.Log(right)
}

// softmax turns scores into chances.
func softmax(scores []float64) {
	top, sum := slices.Max(scores), 0.0
	for i := range scores {
		scores[i] = math.Exp(max(scores[i]-top, -60))
		sum += scores[i]
	}
	for i := range scores {
		scores[i] /= sum
	}
}

// flush drops a slope so small that it would turn denormal on its way back.
func flush(slope float64) float32 { return float32(slope * number(math.Abs(slope) > 1e-7)) }

func number(is bool) float64 {
	if is {
		return 1
	}
	return 0
}
