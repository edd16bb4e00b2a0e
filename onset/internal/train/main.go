// Train makes the detector's weights from seeded scenes that the studio records.
package main

import (
	"flag"
	"log"
	"os"
	"runtime/debug"
	"slices"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset/internal/listener"
)

// lesson is a run of training, on scenes of its own.
type lesson struct {
	firstSeed      uint64
	scenes, epochs int
	peakRate       float32
	tappedFifths   int  // of the scenes, in which a player taps along
	varied         bool // also on pads, and on keyboards with no delay
}

// The second lesson dwells on the player's taps, which only their timing tells from a soft stroke.
var lessons = []lesson{
	{scenes: 10000, epochs: 7, peakRate: 0.002, tappedFifths: 1},
	{firstSeed: 1 << 20, scenes: 2600, epochs: 4, peakRate: 0.0006, tappedFifths: 3, varied: true},
}

// teach fits the weights. A later lesson moves them only halfway, which keeps more of what they knew.
func (l lesson) teach(weights listener.Weights, scenes []scene) {
	var before [][]float32
	for _, layer := range weights.Layers() {
		before = append(before, slices.Clone(layer.Weights))
	}
	if l.fit(weights, scenes); l.firstSeed > 0 {
		for i, layer := range weights.Layers() {
			simd.Axpy(1, before[i], layer.Weights)
			simd.Scale(0.5, layer.Weights)
		}
	}
}

func main() {
	var material studio.Material
	material.Flags(flag.CommandLine)
	takesFolder := flag.String("takes", "", "`folder` of the Groove MIDI Dataset")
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
	weights := listener.NewWeights()
	for _, l := range lessons {
		log.Printf("recording %d scenes", l.scenes)
		l.teach(weights, l.record(stage, takes))
	}
	if err := os.WriteFile(*path, weights.Layers().Encode(listener.Layouts()...), 0o644); err != nil {
		log.Fatal(err)
	}
}
