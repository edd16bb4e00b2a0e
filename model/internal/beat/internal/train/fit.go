package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

const (
	batch       = 32
	firstRate   = 0.004 // falls in a straight line to 0
	weightDecay = 0.15
	cueNoise    = 0.12
	mostRows    = 256
)

func randomWeights(random *rand.Rand) *network.Weights {
	weights := new(network.Weights)
	for i := range weights {
		weights[i] = float32(0.1 * random.NormFloat64())
	}
	return weights
}

// fit lowers the cross-entropy of the choice among the hypotheses.
func fit(random *rand.Rand, weights *network.Weights, examples []example, epochs int) {
	var optimiser adam
	l := learner{weights: weights, activity: network.NewActivity(mostRows), blame: network.NewActivity(mostRows)}
	l.random, l.noise = random, make([]float32, 4*mostRows*network.Inputs)
	for i := range l.noise {
		l.noise[i] = float32(random.NormFloat64())
	}
	steps := float64(epochs * (len(examples)/batch + 1))
	for range epochs {
		random.Shuffle(len(examples), func(i, j int) { examples[i], examples[j] = examples[j], examples[i] })
		for some := range slices.Chunk(examples, batch) {
			l.begin()
			for _, e := range some {
				l.learn(e)
			}
			optimiser.step(weights, &l.gradient, firstRate*(1-optimiser.steps/steps))
		}
	}
}

func meanLoss(weights *network.Weights, examples []example) (loss float64) {
	activity, slopes := network.NewActivity(mostRows), make([]float32, mostRows)
	for _, e := range examples {
		weights.Run(e.cues, &activity)
		loss += crossEntropy(slopes, activity.Scores, e.right)
	}
	return loss / float64(len(examples))
}

// learner sums the gradient over a batch.
type learner struct {
	weights         *network.Weights
	random          *rand.Rand
	noise, blurred  []float32
	gradient        network.Weights
	activity, blame network.Activity
	backwards       [network.Second * network.First]float32 // the second layer, transposed
}

func (l *learner) begin() {
	l.gradient = network.Weights{}
	_, second, _ := l.weights.Layers()
	for i, weight := range second {
		l.backwards[i%network.Second*network.First+i/network.Second] = weight
	}
}

// blur returns the cues with noise added, so that the network learns no finer detail than real drummers share with
// synthetic ones.
func (l *learner) blur(cues []float32) []float32 {
	l.blurred = append(l.blurred[:0], cues...)
	simd.Axpy(cueNoise, l.noise[l.random.IntN(len(l.noise)-len(cues)):][:len(cues)], l.blurred)
	return l.blurred
}

func (l *learner) learn(e example) {
	rows := len(e.right)
	cues := l.blur(e.cues)
	l.weights.Run(cues, &l.activity)
	crossEntropy(l.blame.Scores, l.activity.Scores, e.right)

	_, _, last := l.weights.Layers()
	toFirst, toSecond, toLast := l.gradient.Layers()
	first, second, scores := l.blame.First[:rows*network.First], l.blame.Second[:rows*network.Second], l.blame.Scores[:rows]
	clear(first)
	clear(second)
	simd.MatMul(toLast, scores, l.activity.Second, 1, rows, network.Second, false)
	simd.MatMul(second, scores, last, rows, 1, network.Second, false)
	simd.Gate(second, l.activity.Second)
	simd.MatMul(toSecond, l.activity.First, second, network.First, rows, network.Second, true)
	simd.MatMul(first, second, l.backwards[:], rows, network.Second, network.First, false)
	simd.Gate(first, l.activity.First)
	simd.MatMul(toFirst, cues, first, network.Inputs, rows, network.First, true)
}

// crossEntropy is that of a softmax over the scores and "none of them", which scores 0. It sets slopes to its gradient.
func crossEntropy(slopes, scores []float32, right []bool) float64 {
	const negligible = 1e-7 // smaller slopes would turn denormal on their way back
	var odds [mostRows]float64
	all, good := 1.0, 0.0
	for i, score := range scores {
		odds[i] = math.Exp(max(-200, min(200, float64(score))))
		all += odds[i]
		if right[i] {
			good += odds[i]
		}
	}
	if good == 0 {
		good = 1
	}
	for i := range scores {
		slope := odds[i] / all
		if right[i] {
			slope -= odds[i] / good
		}
		if slopes[i] = float32(slope); math.Abs(slope) < negligible {
			slopes[i] = 0
		}
	}
	return math.Log(all / good)
}

// adam is the optimiser of that name, with decoupled weight decay.
type adam struct {
	mean, square [network.Size]float64
	steps        float64
}

func (a *adam) step(weights, gradient *network.Weights, rate float64) {
	const meanKeep, squareKeep = 0.9, 0.995
	a.steps++
	gain := math.Sqrt(1-math.Pow(squareKeep, a.steps)) / (1 - math.Pow(meanKeep, a.steps))
	for i, slope := range gradient {
		g := float64(slope)
		a.mean[i] = meanKeep*a.mean[i] + (1-meanKeep)*g
		a.square[i] = squareKeep*a.square[i] + (1-squareKeep)*g*g
		weights[i] -= float32(rate * (gain*a.mean[i]/(math.Sqrt(a.square[i])+1e-6) + weightDecay*float64(weights[i])))
	}
}
