package main

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/internal/tick"
	"github.com/livetap/livetap/onset/internal/ear"
)

const (
	sceneTicks   = 2048
	sceneSeconds = sceneTicks * tick.Seconds
	clickHz      = 3000
	woodBlock    = 76
	// plainWeight is for a lone metronome or an empty stage, where a mistake is rare but glaring.
	plainWeight = 2.5
	// featureStep is what 1 stands for in a stored feature, which takes a byte so that many hours fit in memory.
	featureStep = 1.0 / 31
)

// scene is what the ear made of a recording, and the truth about it.
type scene struct {
	features []int8
	lag      float64 // seconds by which the ear is behind the end of a tick
	truth
	weight float32 // in the loss
}

func (l lesson) record(stage *studio.Studio, takes []synth.Take) []scene {
	scenes := make([]scene, l.scenes)
	for i := range scenes {
		seed := l.firstSeed + uint64(i)
		random := rand.New(rand.NewPCG(seed, 3))
		score, company := drawScore(random, takes), random.Float64()
		setting := studio.Scene{Seconds: sceneSeconds + tick.Seconds, Band: company < 0.42, Crowd: 0.4 < company && company < 0.7}
		weight := float32(1)
		switch {
		case len(score.Notes) == 0:
			setting.Band, setting.Crowd, weight = company < 0.15, company > 0.36, plainWeight
		case score.Notes[0].Key == woodBlock && random.IntN(4) > 0: // metronomes mostly sound alone
			setting.Band, setting.Crowd, weight = false, false, plainWeight
		}
		var presses []press
		if random.IntN(5) < l.tappedFifths {
			setting.Pad = l.varied && random.IntN(2) == 0
			presses, setting.Thumps = drawPresses(random, score, l.varied && random.IntN(3) == 0)
		}
		if random.IntN(10) == 0 || len(score.Notes) == 0 && random.IntN(8) == 0 {
			setting.ToneHz = clickHz
		}
		recording := stage.Record(seed, score, setting)
		scenes[i] = hear(recording, setting.ToneHz, presses)
		scenes[i].truth, scenes[i].weight = newTruth(score.Notes, recording.Sudden), weight
	}
	return scenes
}

// drawScore gives a drummer, a metronome or nobody. Some come in late, and some stop early.
func drawScore(random *rand.Rand, takes []synth.Take) (score synth.Score) {
	switch kind := random.Float64(); {
	case kind < 0.1:
		return score
	case kind < 0.23:
		score = []func(*rand.Rand, float64) synth.Score{synth.Click, synth.Click, synth.Loop}[random.IntN(3)](random, 2*sceneSeconds)
		if random.IntN(4) > 0 {
			for i := range score.Notes {
				score.Notes[i].Key = woodBlock
			}
		}
	case kind < 0.26:
		score = synth.Scatter(random, 2*sceneSeconds)
	case kind < 0.6 || len(takes) == 0:
		score = synth.Groove(random, 2*sceneSeconds)
	default:
		for score.Seconds() < sceneSeconds {
			pace := math.Exp(0.12 * random.NormFloat64())
			score = takes[random.IntN(len(takes))].Retimed(func(seconds float64) float64 { return pace * seconds })
		}
	}
	from := random.Float64() * max(0, score.Seconds()-sceneSeconds)
	if random.IntN(5) == 0 { // the stream opens on a stroke
		from += score.Excerpt(from, math.Inf(1)).Notes[0].At - 0.03*random.Float64()*random.Float64()
	}
	score = score.Excerpt(from, from+sceneSeconds+1)
	enter, leave := max(0, 20*random.Float64()-15), sceneSeconds-max(0, 30*random.Float64()-25)
	score.Notes = score.Excerpt(enter, leave).Retimed(func(seconds float64) float64 { return seconds + enter }).Notes
	if random.IntN(5) == 0 {
		score.Notes = lendToHands(random, score.Notes)
	}
	if random.IntN(3) == 0 {
		drag(random, score.Notes)
	}
	return score
}

// drag makes one drum late throughout, so that each stroke's time is heard and not guessed from its hit's.
func drag(random *rand.Rand, notes []synth.Note) {
	late, seconds := drum.Kind(random.IntN(drum.Kinds)), 0.035*random.Float64()
	for i, note := range notes {
		if note.Drum() == late && note.At > seconds { // but for one that opens the stream
			notes[i].At += seconds
		}
	}
	slices.SortStableFunc(notes, func(a, b synth.Note) int { return cmp.Compare(a.At, b.At) })
}

// lendToHands gives the notes of one key to hand percussion.
func lendToHands(random *rand.Rand, notes []synth.Note) []synth.Note {
	if len(notes) == 0 {
		return nil
	}
	from, to := notes[random.IntN(len(notes))].Key, []uint8{37, 39, 54, 56, 62, 70}[random.IntN(6)]
	for i := range notes {
		if notes[i].Key == from && from != woodBlock {
			notes[i].Key = to
		}
	}
	return notes
}

func hear(recording studio.Recording, ignoredHz float64, presses []press) (s scene) {
	e := ear.New(recording.RateHz)
	e.Ignore(ignoredHz)
	s.lag, s.features = -e.Now().Seconds(), make([]int8, 0, sceneTicks*nn.Width[ear.Features]())
	for rest := recording.Sound; len(s.features) < cap(s.features); {
		for ; len(presses) > 0 && presses[0].known < e.Now()+tick.Length; presses = presses[1:] {
			e.HearKey(presses[0].at)
		}
		rest, _ = e.Listen(rest)
		for _, feature := range nn.Vector(&e.Features) {
			s.features = append(s.features, int8(int32(max(-4, min(4, feature))/featureStep+128.5)-128))
		}
	}
	return s
}
