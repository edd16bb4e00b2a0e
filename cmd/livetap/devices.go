package main

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
)

func init() { register(newDevicesCommand) }

func newDevicesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "devices",
		Short: "List the sound inputs and outputs",
		Long: `List the sound inputs and outputs, with their channels and their own rate.
--device and --output take a number from the list, a name or a part of a name.`,
		Example: `  livetap devices
  livetap listen --device 2`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			devices, err := audio.Devices()
			if err == nil && len(devices) == 0 {
				err = fmt.Errorf("%w was found", audio.ErrNoDevice)
			}
			if errors.Is(err, audio.ErrNoDevice) { // an empty list is no failure
				warnf(cmd, "%v", pointToDemo(err))
				return nil
			} else if err != nil {
				return pointToDemo(err)
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), deviceTable(devices))
			return err
		},
	}
}

func deviceTable(devices []audio.Device) string {
	channels := func(count int, isDefault bool) string {
		switch {
		case count == 0:
			return "-"
		case isDefault:
			return fmt.Sprintf("%d (default)", count)
		}
		return fmt.Sprint(count)
	}
	var text strings.Builder // whose writes never fail
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "number\tname\tinputs\toutputs\trate\tsystem")
	for _, d := range devices {
		_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%d Hz\t%s\n", d.Number, words.Printable(d.Name),
			channels(d.Inputs, d.DefaultInput), channels(d.Outputs, d.DefaultOutput), d.Rate, words.Printable(d.System))
	}
	_ = table.Flush()
	return text.String()
}
