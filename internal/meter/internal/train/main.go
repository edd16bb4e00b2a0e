// Command train fits the beat tracker's network to synthetic drumming, from a fixed seed, and writes its weights.
package main

import (
	"encoding/binary"
	"flag"
	"log"
	"math/rand/v2"
	"os"

	"github.com/livetap/livetap/internal/meter/internal/network"
)

// Which hypotheses survive depends on the weights, so each round collects its examples with those of the round before.
var rounds = []struct{ pieces, epochs int }{{100, 4}, {400, 4}, {4000, 5}}

func main() {
	out := flag.String("out", "weights.bin", "file to write")
	flag.Parse()
	random := rand.New(rand.NewPCG(1, 1))
	weights := randomWeights(random)
	for _, round := range rounds {
		examples := collect(random, weights, round.pieces)
		log.Printf("%d examples, loss %.3f", len(examples), fit(random, weights, examples, round.epochs))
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
