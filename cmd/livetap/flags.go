package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/cmd/livetap/internal/live"
	"github.com/livetap/livetap/model"
)

// modelFlags are the settings of every command that runs the model.
type modelFlags struct{ model.Config }

func (f *modelFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().DurationVar(&f.Horizon, "horizon", model.DefaultHorizon,
		fmt.Sprintf("how far ahead hits are announced, %v to %v", model.MinHorizon, model.MaxHorizon))
	cmd.Flags().Uint64Var(&f.Seed, "seed", 1, "seed of the random numbers; the same input and seed give the same events")
}

// config returns the settings, or a usage error.
func (f *modelFlags) config() (model.Config, error) {
	if f.Horizon == 0 { // the library takes zero for the default
		return model.Config{}, usagef("a horizon of 0s is out of range: choose %v to %v", model.MinHorizon, model.MaxHorizon)
	}
	if err := f.Validate(); err != nil {
		return model.Config{}, usageError{err}
	}
	return f.Config, nil
}

func addFileChannelFlag(cmd *cobra.Command, channel *int) {
	cmd.Flags().IntVar(channel, "channel", 0, "follow only channel `N`, counted from 1 (default: a mix of all)")
}

func checkChannel(channel int) error {
	if channel < 0 {
		return usagef("there is no channel %d: channels count from 1", channel)
	}
	return nil
}

func addSensitivityFlag(cmd *cobra.Command, steps *int) {
	cmd.Flags().IntVar(steps, "sensitivity", 0,
		fmt.Sprintf("`STEPS` from -%d (only loud hits) to %[1]d (soft ones too)", live.MaxSensitivity))
}

func checkSensitivity(steps int) error {
	if steps < -live.MaxSensitivity || steps > live.MaxSensitivity {
		return usagef("a sensitivity of %d is out of range: choose -%d to %[2]d", steps, live.MaxSensitivity)
	}
	return nil
}
