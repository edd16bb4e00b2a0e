// Command ablate scores the live model with each part switched off in turn,
// and prints a Markdown table of tap50 and tap25.
//
//	go run ./model/internal/ablate [FOLDER...]
//
// A folder holds hit lists named *.hits, and perhaps a file scored-from with
// the second at which scoring starts, 5 otherwise. Without folders it scores
// synthetic performances that the model was not trained on.
package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/livetap/livetap/model/internal/stack"
)

var lesions = []struct {
	name    string
	without stack.Part
}{
	{"nothing", 0},
	{"Tatum", stack.Tatum},
	{"Tactus", stack.Tactus},
	{"Higher Cognition's expectation", stack.Expectation},
	{"Higher Cognition's suppression", stack.Suppression},
	{"both of those", stack.Expectation | stack.Suppression},
	{"only Motor's resonant zone", stack.Resonance},
	{"only Tatum's waves", stack.TatumWaves},
	{"only Tactus's waves", stack.TactusWaves},
}

// A lesion also changes how hard the tap strip is driven. These lifts of its
// resting level show how much of a loss is only that.
var lifts = []float32{-0.8, -0.4, 0.25, 0.5, 0.9}

func main() {
	sets, err := load(os.Args[1:])
	if err == nil {
		_, err = io.WriteString(os.Stdout, table(sets))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "ablate:", err)
		os.Exit(1)
	}
}

func table(sets []set) string {
	last := sets[len(sets)-1]
	heading := []string{"switched off"}
	for _, s := range sets {
		heading = append(heading, s.name)
	}
	heading = append(heading, "change in "+last.name+" tap50", last.name+", best resting level")
	text := row(heading) + strings.Repeat("|---", len(heading)) + "|\n"
	var whole scores
	for _, lesion := range lesions {
		cells := []string{lesion.name}
		var best scores
		for _, s := range sets {
			best = s.score(stack.Config{Without: lesion.without})
			cells = append(cells, best.String())
		}
		if lesion.without == 0 {
			whole = best
		}
		cells = append(cells, change(whole, best))
		for _, lift := range lifts {
			if other := last.score(stack.Config{Without: lesion.without, Lift: lift}); stat.Mean(other.tap50, nil) > stat.Mean(best.tap50, nil) {
				best = other
			}
		}
		text += row(append(cells, best.String()))
	}
	return text
}

func row(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// change is the mean difference over the tracks, with its standard error.
func change(from, to scores) string {
	differences := make([]float64, len(from.tap50))
	for i := range differences {
		differences[i] = to.tap50[i] - from.tap50[i]
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	if mean == 0 || len(differences) < 2 {
		return fmt.Sprintf("%.4g", mean)
	}
	return fmt.Sprintf("%+.4f ± %.4f", mean, deviation/math.Sqrt(float64(len(differences))))
}
