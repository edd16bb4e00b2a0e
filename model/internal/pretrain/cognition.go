package main

import (
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/rhythms"
	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/model/internal/trial"
)

const (
	performanceSeconds = 60
	// poolSize is how many of the latest examples the batches are drawn from.
	poolSize  = 150_000
	batchSize = 64
	// reuse is how often an example is drawn, on average.
	reuse    = 4
	peakRate = 0.004
)

// trainCognition plays performances to the whole stack, and teaches Higher
// Cognition what happened at each position that it was asked about.
func trainCognition(tatum *nn.Dense, performances int, progress io.Writer) nn.Layers {
	random := rand.New(rand.NewPCG(1, 0))
	trainer := attention.NewTrainer(random)
	var examples pool
	batch := make([]*attention.Example, batchSize)
	var lossSum, steps float32
	average := attention.NewLayers()
	// Training starts once the pool has some variety, and ends as much later.
	lag := min(100, performances/4)
	for n := range performances + lag {
		if n < performances {
			examples.gather(uint64(n), stack.Weights{Tatum: tatum, Cognition: trainer.Layers}, random)
		}
		if n < lag {
			continue
		}
		done := float32(n-lag) / float32(performances)
		for range reuse * examples.added / min(n+1, performances) / batchSize {
			for i := range batch {
				batch[i] = examples.all[random.IntN(len(examples.all))]
			}
			lossSum += trainer.Step(batch, peakRate*min(0.1+30*done, 1.05-done))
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
func (p *pool) gather(seed uint64, weights stack.Weights, random *rand.Rand) {
	hits := rhythms.Performance(seed, performanceSeconds)
	// A tap that meets a random hit does so by luck, so those are taught as silence.
	rhythmic := seed%25 != 0
	if !rhythmic {
		hits = rhythms.Scatter(seed, performanceSeconds/2)
	}
	config := stack.Config{Horizon: 0.2, Seed: seed, Weights: weights}
	if random.Float64() < 0.2 {
		config.Horizon = memory.Seconds(0.05 + 0.45*random.Float64())
	}
	// A network that has met the absence of a part gives a fair ablation.
	for _, part := range []stack.Part{stack.Tactus, stack.Resonance} {
		if random.Float64() < 0.06 {
			config.Without |= part
		}
	}
	nearest := 0
	config.OnJudge = func(position memory.Seconds, input *attention.Input) {
		for nearest+1 < len(hits) && hits[nearest+1].At-position < position-hits[nearest].At {
			nearest++
		}
		offset := hits[nearest].At - position
		*p.next() = attention.Example{Input: *input, Hit: rhythmic && offset.Abs() <= memory.Window, Offset: offset}
	}
	latency := memory.Seconds(max(0, 0.024*random.Float64()-0.008))
	trial.Play(stack.New(config), hits, latency, nil)
}
