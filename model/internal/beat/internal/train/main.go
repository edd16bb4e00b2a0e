// Command train fits the beat tracker's networks to real and synthetic drumming, from a fixed seed, and writes their weights.
package main

import (
	"flag"
	"log"
	"math/rand/v2"
	"os"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/model/internal/beat"
)

func main() {
	var material studio.Material
	material.Flags(flag.CommandLine)
	takesFolder := flag.String("takes", "", "`folder` of the Groove MIDI Dataset")
	pieces := flag.Int("pieces", 14000, "number of pieces in the last round of training")
	path := flag.String("out", "weights.bin", "`file` to write")
	flag.Parse()

	takes, err := synth.ReadTakes(*takesFolder)
	if err != nil {
		log.Fatal(err)
	}
	stage, err := studio.New(material)
	if err != nil {
		log.Fatal(err)
	}
	networks, err := train(takes, stage, *pieces)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile(*path, networks.Encode(), 0o644); err != nil {
		log.Fatal(err)
	}
}

func train(takes []synth.Take, stage *studio.Studio, pieces int) (beat.Networks, error) {
	const piecesAScene, passagesAPiece = 25, 3
	l, networks := newLibrary(rand.New(rand.NewPCG(1, 1)), takes), beat.NewNetworks()
	if err := l.record(stage, pieces/piecesAScene); err != nil {
		return networks, err
	}
	l.fitJudge(networks, pieces)
	l.fitBar(networks.Bar, passagesAPiece*pieces)
	return networks, nil
}
