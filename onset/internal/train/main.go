// Train makes the detector's weights from seeded scenes that the studio records.
package main

import (
	"flag"
	"log"
	"os"
	"runtime/debug"

	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset/internal/listener"
)

func main() {
	var material studio.Material
	material.Flags(flag.CommandLine)
	takesFolder := flag.String("takes", "", "`folder` of the Groove MIDI Dataset")
	scenes := flag.Int("scenes", 10000, "number of scenes to record")
	epochs := flag.Int("epochs", 7, "passes over them")
	path := flag.String("out", "weights.bin", "`file` to write")
	flag.Parse()
	debug.SetGCPercent(15) // the scenes take gigabytes

	takes, err := synth.ReadTakes(*takesFolder)
	if err != nil {
		log.Fatal(err)
	}
	stage, err := studio.New(material)
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("recording %d scenes", *scenes)
	weights := fit(record(stage, takes, *scenes), *epochs)
	if err := os.WriteFile(*path, weights.Layers().Encode(listener.Layouts()...), 0o644); err != nil {
		log.Fatal(err)
	}
}
