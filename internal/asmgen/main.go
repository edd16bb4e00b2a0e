// Command asmgen writes the vector kernels of packages wave and simd. It is a
// module of its own so that avo stays out of livetap's dependencies.
//
// Run it through go generate in either package.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	kernels := flag.String("kernels", "", "the package to write for: wave or simd")
	flag.Parse()
	switch *kernels {
	case "wave":
		waveSteps()
	case "simd":
		vectorRoutines()
		matrixRoutines()
	default:
		log.Fatalf("-kernels is %q: give wave or simd", *kernels)
	}
	build.Generate()
}
