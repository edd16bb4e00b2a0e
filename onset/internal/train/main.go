// Train makes the onset classifier's weights from seeded, synthetic drumming.
package main

import (
	"encoding/binary"
	"flag"
	"log"
	"os"
)

func main() {
	scenes := flag.Int("scenes", 3000, "number of scenes to synthesise")
	epochs := flag.Int("epochs", 6, "passes over the examples")
	path := flag.String("out", "weights.bin", "file to write")
	flag.Parse()

	examples := collect(*scenes)
	log.Printf("%d examples from %d scenes", len(examples), *scenes)
	data, err := binary.Append(nil, binary.LittleEndian, []float32(fit(examples, *epochs)))
	if err == nil {
		err = os.WriteFile(*path, data, 0o644)
	}
	if err != nil {
		log.Fatal(err)
	}
}
