package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/userdirs"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// writePatience is how long a run that has come to its end waits for a slow
// disk or reader.
const writePatience = 10 * time.Second

var faultLog, faultRecording = topic{name: "log"}, topic{name: "recording"}

// Files says what a run writes.
type Files struct {
	Log    string // empty for a new file in the user's data folder
	NoLog  bool
	Record string    // empty for none
	Stdout io.Writer // takes the log of a headless run too
}

// files is the output that writes them.
type files struct {
	optional
	Files
	logs      []*logWriter
	logPath   string
	logErr    error // why the default log could not be made
	recording *recording
}

// open makes all that the user named, or nothing.
func (f *files) open(_ context.Context, h *host, header *session.Header) (err error) {
	var recorder *audio.Recorder
	if header.Record = f.Record; f.Record != "" {
		if recorder, err = audio.NewRecorder(f.Record, audio.SampleRate(header.Rate)); err != nil {
			return err
		}
	}
	var log *os.File
	if f.Log != "" {
		if log, err = userdirs.CreateNamedLog(f.Log); err != nil {
			if recorder != nil {
				err = errors.Join(err, recorder.Close(), os.Remove(f.Record))
			}
			return err
		}
	} else if !f.NoLog {
		if log, err = userdirs.CreateLog(header.Started); err != nil {
			f.logErr = fmt.Errorf("no log is kept (%w): name another place with --log, or add --no-log", err)
			h.messages.set(faultLog, sentence(f.logErr))
		}
	}
	if log != nil {
		f.logPath = log.Name()
		f.logs = append(f.logs, startLog(h, log, log, words.Printable(f.logPath), *header))
	}
	if h.headless {
		f.logs = append(f.logs, startLog(h, f.Stdout, nil, "standard output", *header))
	}
	if recorder != nil {
		f.recording = startRecording(h, recorder, words.Printable(f.Record), audio.SampleRate(header.Rate))
	}
	return nil
}

func (f *files) show(s *realtime.Snapshot) { s.LogPath = f.logPath }

func (f *files) send(event session.Event, _ time.Time) {
	for _, log := range f.logs {
		log.add(event)
	}
}

func (f *files) record(lost audio.Frames, samples []float32) {
	if f.recording != nil {
		f.recording.skip(lost)
		f.recording.add(samples)
	}
}

// finish reports every failure of the run.
func (f *files) finish(ctx context.Context, result *Result) error {
	result.Log, result.Record = f.logPath, f.Record
	var writers []*writer
	for _, log := range f.logs {
		log.end()
		writers = append(writers, &log.writer)
	}
	if f.recording != nil {
		f.recording.end()
		writers = append(writers, &f.recording.writer)
	}
	patient, cancel := context.WithTimeout(ctx, writePatience)
	defer cancel()
	errs := []error{f.logErr}
	for _, w := range writers {
		errs = append(errs, w.wait(patient))
	}
	return errors.Join(errs...)
}

// writer is a goroutine that empties a queue into a file.
type writer struct {
	host    *host
	what    string // such as "the log in take.jsonl"
	done    <-chan struct{}
	err     error // the goroutine's, until done
	overrun error // the run's: the queue was full
}

func (w *writer) wait(ctx context.Context) error {
	select {
	case <-w.done:
	case <-ctx.Done():
		if !within(quitPatience, w.done) {
			return fmt.Errorf("%s lacks its end, because writing to it is blocked", w.what)
		}
	}
	return errors.Join(w.err, w.overrun)
}

// noteOverrun is called when the queue has no room.
func (w *writer) noteOverrun(about topic) {
	if w.overrun == nil {
		w.overrun = fmt.Errorf("%s has holes, because writing to it was blocked for too long", w.what)
		w.host.messages.set(about, sentence(w.overrun))
	}
}
