package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/session"
)

const (
	// poolSize is how many of the latest examples the batches are drawn from.
	poolSize  = 100_000
	batchSize = 64
	// reuse is how often an example is drawn, on average.
	reuse    = 4
	peakRate = 0.003
)

// train plays performances to the whole stack, and teaches Higher
// Cognition what happened at each position that it was asked about.
func train(takes []synth.Take, performances int, progress io.Writer) nn.Layers {
	random := rand.New(rand.NewPCG(1, 0))
	trainer := attention.NewTrainer(random)
	played := newMaterial(takes, random)
	var examples pool
	batch := make([]*attention.Example, batchSize)
	var lossSum, steps float32
	average := attention.NewLayers()
	// Training starts once the pool has some variety, and ends as much later.
	lag := min(200, performances/4)
	for n := range performances + lag {
		if n < performances {
			examples.gather(played, trainer.Layers)
		}
		if n < lag {
			continue
		}
		done := float64(n-lag) / float64(performances)
		for range reuse * examples.added / min(n+1, performances) / batchSize {
			for i := range batch {
				batch[i] = examples.all[random.IntN(len(examples.all))]
			}
			lossSum += trainer.Step(batch, peakRate*nn.Schedule(done))
			steps++
		}
		// The weights lean towards the latest drummers, and their average does not.
		share := min(8/float32(n-lag+1), 1)
		for i, layer := range trainer.Layers {
			simd.Scale(1-share, average[i].Weights)
			simd.Axpy(share, layer.Weights, average[i].Weights)
		}
		if (n+1)%100 == 0 {
			_, _ = fmt.Fprintf(progress, "%3.0f%%: loss %.4f\n", 100*done, lossSum/steps)
			lossSum, steps = 0, 0
		}
	}
	return average
}

// pool holds the latest examples.
type pool struct {
	all   []*attention.Example
	added int
}

func (p *pool) next() *attention.Example {
	if len(p.all) < poolSize {
		p.all = append(p.all, new(attention.Example))
	}
	p.added++
	return p.all[(p.added-1)%poolSize]
}

// gather plays one performance, under conditions drawn at random.
func (p *pool) gather(m material, weights nn.Layers) {
	track := m.track()
	config := stack.Config{Horizon: 0.2, Seed: m.Uint64(), Weights: weights}
	if m.chance(0.15) {
		config.Horizon = memory.Seconds(m.between(0.05, 0.5))
	}
	// A network that has met the absence of a part gives a fair ablation.
	for _, part := range []stack.Part{stack.TatumWaves, stack.TactusWaves, stack.Resonance} {
		if m.chance(0.05) {
			config.Without |= part
		}
	}
	told := slices.ContainsFunc(track.Input, func(e session.Event) bool { return e.Kind == session.Stroke })
	config.OnJudge = func(position memory.Seconds, input *attention.Input) {
		e := p.next()
		*e = attention.Example{Input: *input}
		e.Offset, e.Hit = nearest(track.Hits, position)
		for which, strokes := range track.Strokes {
			if _, struck := nearest(strokes, position+e.Offset); struck && told {
				e.Drums = e.Drums.With(drum.Kind(which))
			}
		}
	}
	track.Play(config)
}

// nearest is the way from a moment to the closest of some times, and whether that counts as the same moment.
func nearest(times []time.Duration, at memory.Seconds) (offset memory.Seconds, same bool) {
	next, _ := slices.BinarySearch(times, stack.Duration(at))
	offset = memory.LongestSilence
	for _, other := range times[max(0, next-1):min(next+1, len(times))] {
		if way := memory.Seconds(other.Seconds()) - at; way.Abs() < offset.Abs() {
			offset = way
		}
	}
	return offset, offset.Abs() <= memory.Window
}
