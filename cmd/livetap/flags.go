package main

import (
	"fmt"

	"github.com/spf13/cobra"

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
	if err := f.Validate(); err != nil {
		return model.Config{}, usageError{err}
	}
	return f.Config, nil
}
