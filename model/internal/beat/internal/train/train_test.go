package main

import (
	"io"
	"log"
	"math/rand/v2"
	"testing"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/beat/internal/trial"
)

func TestAShortTrainingFindsMostBeats(t *testing.T) {
	log.SetOutput(io.Discard)
	random := rand.New(rand.NewPCG(1, 0))
	var takes []synth.Take
	for range 40 {
		takes = append(takes, synth.Take{Score: synth.Groove(random, 30)})
	}
	stage, err := studio.New(studio.Material{})
	if err != nil {
		t.Fatal(err)
	}
	trained, err := train(takes, stage, 120)
	networks := beat.NewNetworks()
	if err != nil || networks.Decode(trained.Encode()) != nil {
		t.Fatalf("no weights: %v", err)
	}
	const grooves = 12
	var mean trial.Marks
	for range grooves {
		score := synth.Groove(random, 20)
		run := trial.Run{Tracker: beat.NewWith(beat.Hint{}, networks), Hits: score.Played()}
		mean.Add(1.0/grooves, run.Until(20).Score(score.Beats, 5, 19))
	}
	if mean.Beat < 0.6 || mean.Bar < 0.3 {
		t.Errorf("got %+v, want a beat of 0.6 and a bar of 0.3", mean)
	}
}
