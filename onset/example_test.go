package onset_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/livetap/livetap/onset"
)

func Example() {
	const rate = 48000
	sound := make([]float32, 2*rate)
	for _, start := range []int{rate / 2, rate, rate * 5 / 4} { // three strokes on a wood block
		for i := range rate / 10 {
			t := float64(i) / rate
			sound[start+i] = float32(0.5 * math.Sin(2*math.Pi*900*t) * math.Exp(-t/0.01))
		}
	}

	detector, err := onset.New(rate)
	if err != nil {
		log.Fatal(err)
	}
	var hits []onset.Hit
	for block := range slices.Chunk(sound, 256) {
		hits = detector.Process(block, hits[:0])
		for _, hit := range hits {
			fmt.Printf("hit at %.2f s\n", hit.At.Seconds())
		}
	}
	// Output:
	// hit at 0.50 s
	// hit at 1.00 s
	// hit at 1.25 s
}
