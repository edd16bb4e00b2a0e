package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/live"
	"github.com/livetap/livetap/tui"
)

const defaultPattern = "10110010"

func init() { register(newDemoCommand) }

func newDemoCommand() *cobra.Command {
	var flags liveFlags
	var metronome audio.MetronomeConfig
	cmd := &cobra.Command{
		Use:   "demo [PATTERN]",
		Short: "Follow the built-in metronome; needs no device",
		Long: `Follow the built-in metronome. The model hears its sound like any other, and is
told neither pattern nor tempo. Press n for the next pattern, and the up and
down arrows for the tempo.

PATTERN is hits and rests, such as ` + defaultPattern + ` (the default) or x.xx..x., each
lasting 30/BPM seconds, or one of the paper's seven:
` + listPresets() + `

It can also be a groove on a full kit: ` + listGrooves() + ".",
		Example: `  livetap demo
  livetap demo rock
  livetap demo x..x..x. --bpm 120 --click
  livetap demo march --jitter 15ms --drift 0.1
  livetap demo --headless --duration 30s > demo.jsonl`,
		RunE: func(cmd *cobra.Command, args []string) error {
			err := flags.check(cmd)
			if err != nil {
				return err
			}
			if len(args) == 0 {
				args = []string{defaultPattern}
			}
			if metronome.Groove, err = audio.ParseGroove(strings.Join(args, " ")); err != nil {
				return usageError{err}
			}
			metronome.Seed = flags.engine.Seed
			input, err := live.Demo(metronome)
			if err != nil {
				return usageError{err}
			}
			return flags.run(cmd, input, tui.Options{Demo: true})
		},
	}
	flags.addTo(cmd)
	flags.addMuteTo(cmd)
	cmd.Flags().Float64Var(&metronome.BPM, "bpm", 100, fmt.Sprintf("the tempo, %d to %d", audio.MinBPM, audio.MaxBPM))
	cmd.Flags().DurationVar(&metronome.Jitter, "jitter", 0, "standard deviation of each hit from its place, such as 10ms")
	cmd.Flags().Float64Var(&metronome.Drift, "drift", 0, "share of the tempo gained each minute: 0.1 takes 100 BPM to 110")
	return cmd
}

func listGrooves() string {
	var names []string
	for _, groove := range audio.Grooves() {
		names = append(names, groove.String())
	}
	return strings.Join(names, ", ")
}

func listPresets() string {
	var list strings.Builder
	for _, preset := range audio.Presets() {
		fmt.Fprintf(&list, "\n  %-12s%s", preset.Name, preset.Pattern)
	}
	return list.String()
}
