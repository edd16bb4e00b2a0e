// Command ablate scores both live models with each part switched off in turn,
// and prints a Markdown table for each.
//
//	go run ./model/internal/ablate [FOLDER...]
//
// trial.ReadSet says what a folder holds. Without folders it scores synthetic
// grooves that the model was not trained on.
package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/model/internal/trial"
)

// lesion is a row of the table. A part that drives the tap strip or holds it
// down also sets its level, so the row takes the best tap50 over some lifts of
// that level: it should show what the part knows, and not how loud it is.
type lesion struct {
	name    string
	without stack.Part
	lifts   []float32
}

var (
	fullLesions = []lesion{
		{"Tatum's waves", stack.TatumWaves, []float32{0}},
		{"Tactus's waves", stack.TactusWaves, []float32{0}},
		{"Motor's resonance", stack.Resonance, []float32{0, 0.3}},
		{"the expectation", stack.Expectation, []float32{0.5, 0.8}},
		{"suppression", stack.Suppression, []float32{-0.8, -1.2}},
	}
	wavesLesions = []lesion{
		{"Tatum's waves", stack.TatumWaves, []float32{0.2}},
		{"Tactus's waves", stack.TactusWaves, []float32{0}},
		{"Motor's resonance", stack.Resonance, []float32{1.1}},
		{"suppression", stack.Suppression, []float32{0}},
	}
	figures = []trial.Figure{trial.Tap50, trial.Tap25, trial.Which, trial.Beat}
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "ablate:", err)
		os.Exit(1)
	}
}

func run(folders []string, out io.Writer) error {
	weights, err := stack.Pretrained()
	if err != nil {
		return err
	}
	names, sets := []string{"synthetic"}, []trial.Set{trial.Grooves(24, 50)}
	if len(folders) > 0 {
		names, sets = nil, nil
	}
	for _, folder := range folders {
		set, err := trial.ReadSet(folder)
		if err != nil {
			return err
		}
		names, sets = append(names, filepath.Base(folder)), append(sets, set)
	}
	for i, set := range sets {
		full := stack.Config{Horizon: 0.2, Seed: 1, Weights: weights}
		waves := full
		waves.WavesOnly = true
		text := table(names[i]+", full", set, full, fullLesions) + table(names[i]+", waves", set, waves, wavesLesions)
		if _, err := io.WriteString(out, text); err != nil {
			return err
		}
	}
	return nil
}

func table(name string, set trial.Set, config stack.Config, lesions []lesion) string {
	whole := set.Score(config)
	text := row(name, trial.Figure.String) + strings.Repeat("|---", 1+len(figures)) + "|\n"
	text += row("whole", func(f trial.Figure) string { return cell(whole.Mean(f), math.NaN(), "%.3f") })
	for _, l := range lesions {
		var best *trial.Scores
		for _, lift := range l.lifts {
			config.Without, config.Lift = l.without, lift
			if scores := set.Score(config); best == nil || scores.Mean(trial.Tap50) > best.Mean(trial.Tap50) {
				best = scores
			}
		}
		text += row("without "+l.name, func(f trial.Figure) string { return difference(whole[f], best[f]) })
	}
	return text + "\n"
}

func row(name string, text func(trial.Figure) string) string {
	for _, f := range figures {
		name += " | " + text(f)
	}
	return "| " + name + " |\n"
}

// difference is the mean over the tracks, with its standard error.
func difference(from, to []float64) string {
	var differences []float64
	for i := range from {
		if d := to[i] - from[i]; !math.IsNaN(d) {
			differences = append(differences, d)
		}
	}
	mean, deviation := stat.MeanStdDev(differences, nil)
	return cell(mean, deviation/math.Sqrt(float64(len(differences))), "%+.3f")
}

// cell leaves out what was not measured.
func cell(mean, standardError float64, format string) string {
	switch {
	case math.IsNaN(mean):
		return ""
	case standardError > 0:
		return fmt.Sprintf(format+" ± %.3f", mean, standardError)
	}
	return fmt.Sprintf(format, mean)
}
