package main

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/cmd/livetap/internal/plots"
	"github.com/livetap/livetap/cmd/livetap/internal/report"
	"github.com/livetap/livetap/session"
)

func init() { register(newScoreCommand) }

type scoreFlags struct {
	json, csv bool
	from, to  sessionTime
	reference string
	column    string
	plot      string
	force     bool
}

func newScoreCommand() *cobra.Command {
	var f scoreFlags
	cmd := &cobra.Command{
		Use:   "score [LOG...]",
		Short: "Report on the drummer, the player and the model",
		Long: `Score reports on a session. With no LOG it takes the latest; "-" reads a log
from standard input. Several logs also show progress.

For the drummer: the tempo, where it rushed or dragged, how early and how steady
each drum is, and swing. For the player on the space bar: how well they met the
hits or the beat, whichever they follow. For the model: F within 50 and 25 ms,
which drum, asynchrony, the paper's R and IBD, leads and rests.

Times are seconds from the session's start (90 or 12.5), or like 1m30s or 1:30.`,
		Example: `  livetap score                              the latest session
  livetap score --from 5 --plot take.pdf     skip the warm-up, draw a figure
  livetap score take.jsonl --reference take.txt
  livetap score *.jsonl --plot progress.png  progress over several sessions
  livetap score --csv *.jsonl > scores.csv   a row for each log
  livetap predict drums.wav | livetap score --json -`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "write one JSON object a log")
	flags.BoolVar(&f.csv, "csv", false, "write one CSV row a log")
	flags.Var(&f.from, "from", "score from this time on")
	flags.Var(&f.to, "to", "score up to this time (default: the last hit)")
	flags.StringVar(&f.reference, "reference", "", "score against the hit list or MIDI `FILE`, not the hits heard")
	flags.StringVar(&f.column, "column", "", "the reference's times are in the column of this `NAME` or number")
	flags.StringVar(&f.plot, "plot", "", "draw the session, or progress, in `FILE`: .png, .svg or .pdf")
	flags.BoolVar(&f.force, "force", false, "let --plot replace an existing file")
	return cmd
}

func (f *scoreFlags) check(cmd *cobra.Command, paths []string) error {
	fromStdin := 0
	for _, path := range append([]string{f.reference}, paths...) {
		if path == "-" {
			fromStdin++
		}
	}
	given := cmd.Flags().Changed
	switch {
	case f.json && f.csv:
		return usagef("choose one of --json and --csv")
	case given("to") && f.to <= f.from:
		return usagef("--to %v must be later than --from %v", time.Duration(f.to), time.Duration(f.from))
	case given("reference") && f.reference == "":
		return usagef("--reference needs the name of a hit list")
	case given("column") && !given("reference"):
		return usagef("--column chooses a column of the hit list that --reference names")
	case fromStdin > 1:
		return usagef(`standard input ("-") can be read only once`)
	case given("plot"):
		if _, err := plots.FormatOf(f.plot); err != nil {
			return usagef("--plot: %w", err)
		}
	}
	return nil
}

func (f *scoreFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.check(cmd, paths); err != nil {
		return err
	}
	paths, err := orLatestLog(paths)
	if err != nil {
		return err
	}
	if f.plot != "" {
		if err := checkOutput(f.plot, f.force, append([]string{f.reference}, paths...)...); err != nil {
			return err
		}
	}
	options := report.Options{From: time.Duration(f.from), To: time.Duration(f.to), Reference: f.reference}
	if f.reference != "" {
		if options.Hits, err = f.readReference(cmd); err != nil {
			return err
		}
	}
	var scored []*report.Report
	for _, path := range paths {
		log, name, err := readLog(cmd, path)
		if err != nil && len(paths) == 1 {
			return err
		}
		if err != nil {
			warnf(cmd, "%v", err) // one bad log must not cost the others
			continue
		}
		result := report.New(name, log, options)
		if err := f.print(cmd.OutOrStdout(), result, len(scored) == 0); err != nil {
			return err
		}
		if len(paths) == 1 {
			return f.draw(cmd, func(format plots.Format) ([]byte, error) { return plots.Session(format, result, log) })
		}
		scored = append(scored, result)
	}
	err = f.showProgress(cmd, report.NewProgress(scored))
	if len(scored) < len(paths) {
		return errors.Join(err, fmt.Errorf("%d of %d logs could not be read", len(paths)-len(scored), len(paths)))
	}
	return err
}

func (f *scoreFlags) showProgress(cmd *cobra.Command, progress report.Progress) error {
	if !f.json && !f.csv {
		if _, err := io.WriteString(cmd.OutOrStdout(), progress.Table()); err != nil {
			return err
		}
	}
	return f.draw(cmd, func(format plots.Format) ([]byte, error) { return plots.Progress(format, progress) })
}

func (f *scoreFlags) print(out io.Writer, result *report.Report, first bool) error {
	switch {
	case f.json:
		return result.WriteJSON(out)
	case f.csv:
		return result.WriteCSV(out, first)
	}
	table := result.Table()
	if !first {
		table = "\n" + table
	}
	_, err := io.WriteString(out, table)
	return err
}

func (f *scoreFlags) draw(cmd *cobra.Command, render func(plots.Format) ([]byte, error)) error {
	if f.plot == "" {
		return nil
	}
	format, err := plots.FormatOf(f.plot)
	if err != nil {
		return err
	}
	picture, err := render(format)
	if err != nil {
		return fmt.Errorf("drawing %s: %w", f.plot, err)
	}
	return writeOutput(cmd, f.plot, picture)
}

// readReference returns the hits and strokes in a hit list, a MIDI file or another log.
func (f *scoreFlags) readReference(cmd *cobra.Command) ([]session.Event, error) {
	in, err := input.Open(f.reference, cmd.InOrStdin(), input.Options{HitOptions: session.HitOptions{Column: f.column}})
	if err != nil {
		return nil, fmt.Errorf("--reference: %w", err)
	}
	defer in.Close() //nolint:errcheck // only read
	if in.Sound != nil {
		return nil, fmt.Errorf(`--reference: %s is sound, not a list of times: "livetap predict" makes a log of it that will do`, in.Name)
	}
	passOnWarnings(cmd, in.Warnings())
	return in.Hits, nil
}
