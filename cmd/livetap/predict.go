package main

import (
	"errors"
	"fmt"
	"io"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/cmd/livetap/internal/userdirs"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

func init() { register(newPredictCommand) }

type predictFlags struct {
	model       modelFlags
	log         string
	channel     int
	sensitivity int
}

func newPredictCommand() *cobra.Command {
	var flags predictFlags
	cmd := &cobra.Command{
		Use:   "predict FILE",
		Short: "Run the model on a file as fast as it goes, and print the log",
		Long: `Run the model on a file as fast as it goes, and print the session log.

FILE is sound (WAV, FLAC and, with ffmpeg installed, nearly anything else), a
hit list with a time in seconds on each line, a MIDI file, or a session log,
whose hits are followed afresh. The kind is told by content. "-" reads standard
input. The model never sees ahead, and the same file and seed give the same log.`,
		Example: `  livetap predict drums.flac > drums.jsonl
  livetap predict labels.txt --horizon 300ms --log labels.jsonl
  arecord -f cd | livetap predict -`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New(`name one file to predict from, or "-" for standard input`)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.model.addTo(cmd)
	cmd.Flags().StringVar(&flags.log, "log", "", "write the log to this new `FILE` instead of standard output")
	addFileChannelFlag(cmd, &flags.channel)
	addSensitivityFlag(cmd, &flags.sensitivity)
	return cmd
}

func (f *predictFlags) run(cmd *cobra.Command, path string) (err error) {
	config, err := f.model.config()
	if err != nil {
		return err
	}
	if err := checkChannel(f.channel); err != nil {
		return err
	}
	if err := checkSensitivity(f.sensitivity); err != nil {
		return err
	}
	in, err := input.Open(path, cmd.InOrStdin(), input.Options{Channel: f.channel, HitOptions: session.HitOptions{Sensitivity: f.sensitivity}})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, in.Close()) }()

	out := cmd.OutOrStdout()
	if f.log != "" && f.log != "-" {
		file, openErr := userdirs.CreateNamedLog(f.log)
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		out = file
	}
	// A closed pipe is to come back as an error, so that the input is cleaned up.
	signal.Ignore(syscall.SIGPIPE)

	p := prediction{in: in, progress: newProgress(cmd.ErrOrStderr(), out, in.End())}
	err = p.run(out, config, f)
	p.progress.clear()
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	passOnWarnings(cmd, in.Warnings())
	return err
}

// prediction is one run of the engine over an input.
type prediction struct {
	in       *input.Input
	progress *progress
	engine   *realtime.Engine
	log      *session.Writer
	flushed  time.Time
}

func (p *prediction) run(out io.Writer, config model.Config, flags *predictFlags) error {
	header := session.Header{Source: p.in.Name, Horizon: config.Horizon, Seed: config.Seed, Program: programVersion()}
	// A failure to write is sticky, and the next Flush reports it.
	settings := realtime.Config{Model: config, OnEvent: func(event session.Event) { _ = p.log.Write(event) }}
	follow := p.followHits
	if p.in.Sound != nil {
		settings.Rate, follow = p.in.Sound.Rate(), p.followSound
		header.Rate, header.Channel, header.Sensitivity = int(settings.Rate), flags.channel, flags.sensitivity
	}
	var err error
	if p.engine, err = realtime.New(settings); err != nil {
		return fmt.Errorf("%s: %w", p.in.Name, err)
	}
	if detector := p.engine.Detector(); detector != nil {
		detector.SetSensitivity(flags.sensitivity)
	}
	p.log = session.NewWriter(out, header)
	err = follow()
	p.engine.End()
	if flushErr := p.flush(); err == nil {
		return flushErr
	}
	return err
}

func (p *prediction) followSound() error {
	samples := make([]float32, 4096)
	for {
		n, err := p.in.Sound.Read(samples)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		p.engine.Feed(samples[:n])
		if err := p.report(); err != nil {
			return err
		}
	}
}

func (p *prediction) followHits() error {
	for _, hit := range p.in.Hits {
		if err := p.approach(hit.At); err != nil {
			return err
		}
		p.engine.Reveal(hit)
	}
	if err := p.approach(p.in.End()); err != nil {
		return err
	}
	p.engine.AdvanceTo(p.in.End())
	return nil
}

// approach runs the clock to shortly before a moment, reporting on the way.
func (p *prediction) approach(moment time.Duration) error {
	const stride = time.Second
	for p.engine.Now()+stride < moment {
		p.engine.AdvanceTo(p.engine.Now() + stride)
		if err := p.report(); err != nil {
			return err
		}
	}
	return p.report()
}

// report hands the log on: at once for a pipe, whose next read may have to wait,
// and seldom enough to cost nothing on a file.
func (p *prediction) report() error {
	const every = 10 * time.Millisecond
	if !p.in.Piped && time.Since(p.flushed) < every {
		return nil
	}
	p.flushed = time.Now()
	p.progress.show(p.engine.Now(), p.flushed)
	return p.flush()
}

func (p *prediction) flush() error {
	if err := p.log.Flush(); err != nil {
		return fmt.Errorf("cannot write the log: %w", err)
	}
	return nil
}
