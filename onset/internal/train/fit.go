package main

import (
	"log"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/internal/tick"
	"github.com/livetap/livetap/onset/internal/ear"
	"github.com/livetap/livetap/onset/internal/listener"
)

const (
	streams     = 32
	stepTicks   = 64 // of each stream in one update, and so as far back as a slope reaches
	weightDecay = 0.03
	// The opening of a stream, where nothing is known yet, is too short to be learned unless it counts for more.
	openingWeight, openingSeconds = 6, 0.06
	reports                       = 20
)

// place is where a stream has got to.
type place struct {
	*scene
	tick int
}

// fit plays the scenes to the network on several streams side by side.
func (l lesson) fit(weights listener.Weights, scenes []scene) {
	random, width := rand.New(rand.NewPCG(1, 4)), nn.Width[ear.Features]()
	if l.firstSeed == 0 {
		weights.Randomise(random)
	}
	network, trainer := listener.New(weights, streams, stepTicks), nn.NewTrainer(weights.Layers(), weightDecay)
	features, slopes := make([]float32, streams*stepTicks*width), make([]listener.Answer, streams*stepTicks)

	var order []int
	var places [streams]place
	for i := range places { // staggered, so that an update sees scenes of every age
		places[i] = place{&scenes[i%len(scenes)], i * stepTicks % sceneTicks}
	}
	updates, misses := l.epochs*len(scenes)*sceneTicks/len(slopes), float32(0)
	for update := range updates {
		for row := range slopes {
			p, in := places[row%streams], features[row*width:][:width]
			for i, stored := range p.features[(p.tick+row/streams)*width:][:width] {
				in[i] = float32(stored) * featureStep
			}
		}
		answers := network.Answer(features)
		for row := range slopes {
			p := places[row%streams]
			now := float64(p.tick+row/streams+1)*tick.Seconds - p.lag
			slopes[row] = p.correct(&answers[row], now)
			misses += slopes[row].Hit.LogOdds * slopes[row].Hit.LogOdds
			simd.Scale(p.weight*float32(1+openingWeight/(1+now/openingSeconds)), nn.Vector(&slopes[row]))
		}
		network.Learn(slopes)
		trainer.Step(l.peakRate * nn.Schedule(float64(update)/float64(updates)))

		for i := range places {
			if places[i].tick += stepTicks; places[i].tick < sceneTicks {
				continue
			}
			if len(order) == 0 {
				order = random.Perm(len(scenes))
			}
			places[i], order = place{scene: &scenes[order[0]]}, order[1:]
			if random.IntN(4) > 0 { // the others carry their state on, as a long session does
				network.Restart(i)
			}
		}
		if every := max(1, updates/reports); (update+1)%every == 0 {
			log.Printf("update %d of %d: Brier score %.4f", update+1, updates, misses/float32(every*len(slopes)))
			misses = 0
		}
	}
}
