package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/cmd/livetap/internal/userdirs"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

func init() { register(newPredictCommand) }

type predictFlags struct {
	engine engineFlags
	file   fileFlags
	log    string
	keys   string
}

func newPredictCommand() *cobra.Command {
	var flags predictFlags
	cmd := &cobra.Command{
		Use:   "predict FILE",
		Short: "Run the model on a file as fast as it goes, and print the log",
		Long: `Run the model on a file as fast as it goes, and print the session log.

FILE is sound (WAV, FLAC and, with ffmpeg installed, nearly anything else), a
hit list with a time in seconds on each line, a MIDI file, or a session log,
whose hits, keys and controls are followed afresh. The kind is told by content.
"-" reads standard input. The model never sees ahead, and the same file and seed
give the same log.`,
		Example: `  livetap predict drums.flac > drums.jsonl
  livetap predict labels.txt --horizon 300ms --log labels.jsonl
  livetap predict take.jsonl --model waves | livetap score -
  livetap predict take.wav --keys take.jsonl | livetap score -
  arecord -f cd | livetap predict -`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New(`name one file to predict from, or "-" for standard input`)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.engine.addTo(cmd)
	flags.engine.addSoundTo(cmd)
	flags.file.addTo(cmd)
	cmd.Flags().StringVar(&flags.keys, "keys", "", "the player's key presses, from this log or list of times `FILE`, whose column --column then names")
	cmd.Flags().StringVar(&flags.log, "log", "", "write the log to this new `FILE` instead of standard output")
	return cmd
}

func (f *predictFlags) run(cmd *cobra.Command, path string) (err error) {
	if _, err := f.engine.config(); err != nil { // before a pipe is waited for
		return err
	}
	var keys []session.Event
	if f.keys != "" {
		if f.keys == "-" && path == "-" {
			return usagef("standard input cannot be both the sound and the keys: name a file for one")
		}
		if keys, err = readKeys(cmd, f.keys, f.file.Column); err != nil {
			return err
		}
		f.file.Column = ""
	}
	in, err := f.file.open(cmd, path, f.engine)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, in.Close()) }()
	p := prediction{in: in, script: in.Hits, end: in.End()}
	if in.Log != nil {
		p.script = f.repeat(cmd, in.Log)
	}
	p.script = slices.SortedStableFunc(slices.Values(slices.Concat(p.script, keys)), byKnownAt)
	config, err := f.engine.config()
	if err != nil {
		return err
	}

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

	header := f.engine.header()
	if in.Sound != nil {
		header.Channel = f.file.Channel
	}
	p.progress = newProgress(cmd.ErrOrStderr(), out, p.end)
	err = p.run(out, config, header)
	p.progress.clear()
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	passOnWarnings(cmd, append(in.Warnings(), p.warnings...))
	return err
}

// repeat takes over a logged run's settings, and lists what acted on its engine.
func (f *predictFlags) repeat(cmd *cobra.Command, log *session.Log) []session.Event {
	changed, logged := cmd.Flags().Changed, log.Header
	if !changed("horizon") && f.engine.Horizon != logged.Horizon || !changed("seed") && f.engine.Seed != logged.Seed {
		warnf(cmd, "warning: to repeat that session exactly, add --horizon %v --seed %d", logged.Horizon, logged.Seed)
	}
	f.engine.inherit(cmd, logged)
	return slices.DeleteFunc(slices.Clone(log.Events), func(event session.Event) bool { // flags take their place
		return event.Setting == session.SettingModel && changed("model") || event.Kind == session.Key && f.keys != ""
	})
}

func byKnownAt(a, b session.Event) int { return cmp.Compare(knownAt(a), knownAt(b)) }

// knownAt is when the engine learns of an event. No hit is known before it sounds.
func knownAt(event session.Event) time.Duration {
	if event.Kind == session.Onset || event.Kind == session.Stroke {
		return max(event.Now, event.At)
	}
	return event.Now
}

// prediction is one run of the engine over an input.
type prediction struct {
	in       *input.Input
	script   []session.Event // stands in for sound, or holds the keys beside it
	end      time.Duration   // zero for sound of unknown length
	progress *progress
	engine   *realtime.Engine
	log      *session.Writer
	flushed  time.Time
	warnings []string
}

func (p *prediction) run(out io.Writer, config realtime.Config, header session.Header) (err error) {
	// A failure to write is sticky, and the next Flush reports it.
	config.OnEvent = func(event session.Event) { _ = p.log.Write(event) }
	if p.in.Sound != nil {
		config.Rate = p.in.Sound.Rate()
	}
	if p.engine, err = realtime.New(config); err != nil {
		return fmt.Errorf("%s: %w", p.in.Name, err)
	}
	header.Source, header.Rate = p.in.Name, int(config.Rate)
	p.log = session.NewWriter(out, header)
	if p.in.Sound != nil {
		err = p.engine.Run(&scriptedSound{File: p.in.Sound, prediction: p})
	} else {
		err = p.followScript()
	}
	return cmp.Or(err, p.flush())
}

// scriptedSound reports before each read, and presses each key on its frame.
type scriptedSound struct {
	*audio.File
	*prediction
	read audio.Frames
}

func (s *scriptedSound) Read(samples []float32) (int, error) {
	for ; len(s.script) > 0; s.script = s.script[1:] {
		if ahead := s.Rate().Frames(s.script[0].Now) - s.read; ahead > 0 {
			samples = samples[:min(ahead, audio.Frames(len(samples)))]
			break
		}
		s.engine.Key(s.script[0].At)
	}
	if err := s.report(); err != nil {
		return 0, err
	}
	n, err := s.File.Read(samples)
	s.read += audio.Frames(n)
	return n, err
}

func (p *prediction) followScript() error {
	defer p.engine.End()
	for _, event := range p.script {
		if event.Kind == session.Key && event.Now > p.end {
			continue
		}
		if err := p.approach(knownAt(event)); err != nil {
			return err
		}
		if err := p.engine.Repeat(event); err != nil {
			p.warnings = append(p.warnings, fmt.Sprintf("%s: the control at %v is left out: %v", p.in.Name, event.Now, err))
		}
	}
	if err := p.approach(p.end); err != nil {
		return err
	}
	p.engine.AdvanceTo(p.end)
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
