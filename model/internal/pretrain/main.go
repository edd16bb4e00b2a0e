// Command pretrain makes Higher Cognition's embedded weights, from synthetic drumming and the
// Groove MIDI Dataset. The same flags give the same file on the same kind of processor.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/model/internal/attention"
)

func main() {
	path := flag.String("out", "weights.bin", "the file to write")
	folder := flag.String("gmd", "", "the folder of the Groove MIDI Dataset, which holds its info.csv")
	performances := flag.Int("performances", 3400, "how many are played")
	flag.Parse()

	takes, err := synth.ReadTakes(*folder)
	if err == nil {
		err = os.WriteFile(*path, train(takes, *performances, os.Stderr).Encode(attention.Layout()), 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "pretrain:", err)
		os.Exit(1)
	}
}
