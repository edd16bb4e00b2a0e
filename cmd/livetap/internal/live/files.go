package live

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/userdirs"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/session"
)

// writePatience is how long a run that has come to its end waits for a slow
// disk or reader.
const writePatience = 10 * time.Second

// files are all that a run writes.
type files struct {
	logs      []*logWriter
	logPath   string
	logErr    error // why the default log could not be made
	recording *recording
}

// createFiles makes all that the user named, or nothing.
func (r *run) createFiles(header session.Header) (f files, err error) {
	var recorder *audio.Recorder
	if r.Record != "" {
		if recorder, err = audio.NewRecorder(r.Record, audio.SampleRate(header.Rate)); err != nil {
			return files{}, err
		}
	}
	var log *os.File
	if r.Log != "" {
		if log, err = userdirs.CreateNamedLog(r.Log); err != nil {
			if recorder != nil {
				err = errors.Join(err, recorder.Close(), os.Remove(r.Record))
			}
			return files{}, err
		}
	} else if !r.NoLog {
		if log, err = userdirs.CreateLog(header.Started); err != nil {
			f.logErr = fmt.Errorf("no log is kept (%w): name another place with --log, or add --no-log", err)
			r.messages.set(faultLog, sentence(f.logErr))
		}
	}
	if log != nil {
		f.logPath = log.Name()
		f.logs = append(f.logs, r.startLog(log, log, words.Printable(f.logPath), header))
	}
	if r.OpenScreen == nil {
		f.logs = append(f.logs, r.startLog(r.Stdout, nil, "standard output", header))
	}
	if recorder != nil {
		f.recording = r.startRecording(recorder, audio.SampleRate(header.Rate))
	}
	return f, nil
}

// close waits for what is queued to be written, and reports every failure of
// the run. Once ctx has ended it waits only briefly.
func (f *files) close(ctx context.Context) error {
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
func (w *writer) noteOverrun(m *messages, about topic) {
	if w.overrun == nil {
		w.overrun = fmt.Errorf("%s has holes, because writing to it was blocked for too long", w.what)
		m.set(about, sentence(w.overrun))
	}
}
