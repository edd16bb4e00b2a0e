// Command pretrain makes the live model's embedded weights from synthetic
// rhythms. The same flags give the same file on the same kind of processor.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/livetap/livetap/model/internal/stack"
)

func main() {
	path := flag.String("o", "weights.bin", "the file to write")
	performances := flag.Int("performances", 5000, "minutes of drumming that Higher Cognition is trained on")
	flag.Parse()

	weights := stack.Weights{Tatum: trainTatum()}
	weights.Cognition = trainCognition(weights.Tatum, *performances, os.Stderr)
	if err := os.WriteFile(*path, weights.Encode(), 0o644); err != nil {
		fmt.Fprintln(os.Stderr, "pretrain:", err)
		os.Exit(1)
	}
}
