package main

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/trial"
)

const (
	performanceSeconds = 50
	// heldOut is the one take in so many that is left for tuning.
	heldOut = 10
)

// material is what Higher Cognition is trained on.
type material struct {
	*rand.Rand
	grooves []synth.Score // a long one is listed several times
}

func newMaterial(takes []synth.Take, random *rand.Rand) material {
	const shortest, longest = 20, 160 // seconds
	m := material{Rand: random}
	for i, take := range takes {
		if i%heldOut == 3 || take.Fill {
			continue
		}
		for range int(min(take.Seconds(), longest) / shortest) {
			m.grooves = append(m.grooves, take.Score)
		}
	}
	return m
}

func (m material) chance(p float64) bool             { return m.Float64() < p }
func (m material) between(low, high float64) float64 { return low + (high-low)*m.Float64() }

// track draws a performance, and an input that reports it.
func (m material) track() trial.Track {
	score := m.score()
	heard := score.Heard(m.Rand)
	if m.chance(0.18) {
		heard = m.behindABand(score)
	}
	if m.chance(0.06) {
		// The drummer stops and other sounds go on. A tap would meet them by luck, so they are taught as silence.
		stop := m.between(8, 30)
		score = score.Excerpt(0, stop)
		heard = synth.Score{}.Then(stop, synth.Scatter(m.Rand, 3)).Times()
		heard = append(score.Times(), heard...)
	}
	hit := max(0, m.between(-8, 24))
	stroke := hit + max(0, m.between(-30, 50))
	return trial.New(score, heard, trial.Delays{Hit: time.Duration(hit * 1e6), Stroke: time.Duration(stroke * 1e6)})
}

func (m material) score() synth.Score {
	switch kind := m.Float64(); {
	case kind < 0.5 && len(m.grooves) > 0:
		return m.realGroove()
	case kind < 0.66:
		return m.loop().Excerpt(0, performanceSeconds)
	case kind < 0.83:
		change := m.between(10, 24)
		return m.loop().Excerpt(0, change).Then(change+m.between(0.1, 0.6), m.loop()).Excerpt(0, change+16)
	}
	return synth.Performance(m.Rand, performanceSeconds)
}

// realGroove is mostly entered in mid-performance, at another tempo. Its drummer
// played to a click, so sometimes it is made to drift, and sometimes to pause.
func (m material) realGroove() synth.Score {
	take := m.grooves[m.IntN(len(m.grooves))]
	from, stretch := max(0, m.between(-0.3, 1)*max(0, take.Seconds()-performanceSeconds/2)), math.Exp(m.between(-0.2, 0.2))
	var trend float64
	if m.chance(0.3) {
		trend = m.between(-0.001, 0.001)
	}
	score := take.Excerpt(from, from+performanceSeconds).Retimed(func(at float64) float64 { return 0.1 + stretch*at*(1+trend*at) })
	if m.chance(0.08) {
		pause := m.between(10, 30)
		score = score.Excerpt(0, pause).Then(pause+m.between(1.5, 8), score.Excerpt(m.between(0, pause), performanceSeconds/2+pause))
	}
	return score
}

// loop is a pattern on one drum, often with slips that have no memory, and a tempo that creeps.
func (m material) loop() synth.Score {
	var slip, trend float64
	if m.chance(0.75) {
		slip = m.between(0.004, 0.012)
	}
	if m.chance(0.35) {
		trend = m.between(-0.001, 0.001)
	}
	return synth.Loop(m.Rand, performanceSeconds).Retimed(func(at float64) float64 { return at*(1+trend*at) + slip*m.NormFloat64() })
}
