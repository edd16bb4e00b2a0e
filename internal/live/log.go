package live

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/livetap/livetap/session"
)

const (
	logQueue  = 1 << 13 // events: about three minutes' worth
	syncEvery = 500 * time.Millisecond
)

// logWriter writes events as soon as it can, and never holds up the run.
type logWriter struct {
	writer
	run    *run
	events chan session.Event
	failed atomic.Bool
}

// startLog writes to out. If that is a file of the run's own, it is also
// synced, and closed in the end.
func (r *run) startLog(out io.Writer, own *os.File, name string, header session.Header) *logWriter {
	l := &logWriter{writer: writer{what: "the log in " + name}, run: r, events: make(chan session.Event, logQueue)}
	l.done = r.crew.start(func() {
		err := l.copyEvents(session.NewWriter(out, header), syncer(own))
		if own != nil {
			if closeErr := own.Close(); err == nil {
				err = closeErr
			}
		}
		l.fail(err)
	})
	return l
}

func (l *logWriter) add(event session.Event) {
	select {
	case l.events <- event:
	default:
		if !l.failed.Load() {
			l.noteOverrun(&l.run.messages, faultLog)
		}
	}
}

// syncer returns what puts the file beyond the reach of a power cut.
func syncer(file *os.File) func() error {
	if file != nil {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return file.Sync
		}
	}
	return func() error { return nil }
}

func (l *logWriter) copyEvents(log *session.Writer, sync func() error) error {
	err := log.Flush()
	for synced := time.Now(); err == nil; {
		event, open := <-l.events
		if !open {
			if err = log.Flush(); err == nil {
				err = sync()
			}
			break
		}
		if err = log.Write(event); err == nil && len(l.events) == 0 {
			err = log.Flush()
		}
		if err == nil && time.Since(synced) >= syncEvery {
			synced, err = time.Now(), sync()
		}
	}
	return err
}

func (l *logWriter) fail(err error) {
	if err == nil {
		return
	}
	l.failed.Store(true)
	if isClosedPipe(err) {
		l.run.stop(errReaderGone)
		return
	}
	if withPath := (*fs.PathError)(nil); errors.As(err, &withPath) {
		err = withPath.Err
	}
	l.err = fmt.Errorf("%s stopped early: %w", l.what, err)
	l.run.messages.set(faultLog, fmt.Sprintf("The log has stopped: %v. Prediction goes on.", err))
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
