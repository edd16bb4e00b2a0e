package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/cmd/livetap/internal/live"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

func init() { register(newPlayCommand) }

type playFlags struct {
	liveFlags
	file fileFlags
}

func newPlayCommand() *cobra.Command {
	var flags playFlags
	cmd := &cobra.Command{
		Use:   "play FILE",
		Short: "Follow a recording or a hit list at its own speed, or show a session again",
		Long: `Follow a file at its own speed, and play it on the speaker if there is one.

FILE is sound, a hit list, a MIDI file, or "-" for standard input. A session log
is shown again as it happened, with its own taps; "livetap predict" runs the
model on its hits afresh.`,
		Example: `  livetap play drums.flac
  livetap play groove.mid --click
  livetap play take.jsonl --no-log`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one file to play")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return flags.play(cmd, args[0]) },
	}
	flags.addTo(cmd)
	flags.addMuteTo(cmd)
	flags.engine.addSoundTo(cmd)
	flags.file.addTo(cmd)
	return cmd
}

func (f *playFlags) play(cmd *cobra.Command, path string) (err error) {
	if err := f.check(cmd); err != nil {
		return err
	}
	in, err := f.file.open(cmd, path, f.engine)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, in.Close()) }()
	if in.Sound == nil && f.Record != "" {
		return usagef("%s holds times and no sound, so there is nothing for --record", in.Name)
	}
	if in.Log != nil {
		if err := f.adopt(cmd, in.Log.Header); err != nil {
			return err
		}
	}
	err = f.run(cmd, live.File(in, f.file.Channel), tui.Options{})
	passOnWarnings(cmd, in.Warnings())
	return err
}

// adopt takes the model's settings from the session that is to be shown again.
func (f *playFlags) adopt(cmd *cobra.Command, logged session.Header) error {
	asked, changed := f.engine.Header, cmd.Flags().Changed
	if changed("horizon") && asked.Horizon != logged.Horizon || changed("seed") && asked.Seed != logged.Seed ||
		changed("model") && asked.Model != cmp.Or(logged.Model, model.Full.String()) ||
		changed("tempo") && asked.Tempo != logged.Tempo || changed("meter") && asked.Meter != logged.Meter {
		return usagef(`a session is shown with its own settings: try others with "livetap predict LOG --horizon 300ms | livetap play -"`)
	}
	f.engine.inherit(cmd, logged)
	f.engine.Horizon, f.engine.Seed = min(max(logged.Horizon, model.MinHorizon), model.MaxHorizon), logged.Seed
	return f.check(cmd)
}
