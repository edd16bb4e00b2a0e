// Command train fits the beat tracker's network to synthetic drumming, from a fixed seed, and writes its weights.
package main

import (
	"encoding/binary"
	"flag"
	"log"
	"math/rand/v2"
	"os"

	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

// Which hypotheses survive depends on the weights, so each round collects its examples with those of the round before.
var rounds = []struct{ pieces, epochs int }{{200, 4}, {800, 4}, {14000, 6}}

func main() {
	out := flag.String("out", "weights.bin", "file to write")
	flag.Parse()
	random := rand.New(rand.NewPCG(1, 1))
	weights := randomWeights(random)
	for _, round := range rounds {
		examples := collect(random, weights, round.pieces)
		taught, unseen := examples[len(examples)/20:], examples[:len(examples)/20]
		fit(random, weights, taught, round.epochs)
		log.Printf("%d examples: loss %.3f, and %.3f on others", len(taught), meanLoss(weights, taught), meanLoss(weights, unseen))
	}
	if err := save(*out, weights); err != nil {
		log.Fatal(err)
	}
}

func save(path string, weights *network.Weights) error {
	packed, err := binary.Append(nil, binary.LittleEndian, weights[:])
	if err != nil {
		return err
	}
	return os.WriteFile(path, packed, 0o644)
}
