// Command train fits the beat tracker's networks to real and synthetic drumming, from a fixed seed, and writes their weights.
package main

import (
	"flag"
	"log"
	"math/rand/v2"
	"os"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/beat"
)

var realShare, cueNoise, figureNoise, judgeDecay, barDecay float64

func main() {
	out, gmd := flag.String("out", "weights.bin", "file to write"), flag.String("gmd", "", "the folder of the Groove MIDI Dataset")
	from := flag.String("from", "", "")
	pieces, epochs, passages, barEpochs := flag.Int("pieces", 0, ""), flag.Int("epochs", 4, ""), flag.Int("passages", 0, ""), flag.Int("barepochs", 4, "")
	all := flag.Bool("all", false, "")
	flag.Float64Var(&realShare, "real", 0.45, "")
	flag.Float64Var(&cueNoise, "noise", 0.15, "")
	flag.Float64Var(&figureNoise, "fnoise", 0.15, "")
	flag.Float64Var(&judgeDecay, "decay", 0.15, "")
	flag.Float64Var(&barDecay, "bdecay", 0.1, "")
	flag.Parse()
	takes, err := synth.ReadTakes(*gmd)
	if err != nil {
		log.Fatal(err)
	}
	var taught []synth.Take
	for i, take := range takes {
		if !take.Fill && (*all || i%4 != 0) {
			taught = append(taught, take)
		}
	}
	l, networks := newLibrary(rand.New(rand.NewPCG(1, 1)), taught), beat.NewNetworks()
	if *from != "" {
		file, _ := os.ReadFile(*from)
		if err := networks.Decode(file); err != nil {
			log.Fatal(err)
		}
	} else {
		networks.Judge.Randomise(l.Rand)
		fitJudge(l.Rand, networks.Judge, l.collect(networks, 200), 3)
		fitJudge(l.Rand, networks.Judge, l.collect(networks, 500), 3)
	}
	if *pieces > 0 {
		choices := l.collect(networks, *pieces)
		networks.Judge.Randomise(l.Rand)
		fitJudge(l.Rand, networks.Judge, choices, *epochs)
	}
	if *passages > 0 {
		l.fitBar(networks.Bar, *passages, *barEpochs)
	}
	if err := os.WriteFile(*out, networks.Encode(), 0o644); err != nil {
		log.Fatal(err)
	}
}
