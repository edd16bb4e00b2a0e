package live

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/livetap/livetap/internal/osfile"
	"github.com/livetap/livetap/session"
)

const (
	logQueue  = 1 << 13 // events: about three minutes' worth
	syncEvery = 400 * time.Millisecond
)

// logWriter writes events as soon as it can, and never holds up the run.
type logWriter struct {
	writer
	events chan session.Event
	ending chan struct{}
	failed atomic.Bool
}

// startLog writes to out. If that is a file of the run's own, it is also
// synced, and closed in the end.
func startLog(h *host, out io.Writer, own *os.File, name string, header session.Header) *logWriter {
	l := &logWriter{
		writer: writer{host: h, what: "the log in " + name},
		events: make(chan session.Event, logQueue), ending: make(chan struct{}),
	}
	l.done = h.workers.start(func() {
		var err error
		if log := session.NewWriter(out, header); osfile.IsRegular(own) {
			err = l.store(log, own)
		} else {
			err = l.stream(log)
		}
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
			l.noteOverrun(faultLog)
		}
	}
}

// stream hands each event on at once, for a reader that acts on it.
func (l *logWriter) stream(log *session.Writer) error {
	for {
		if len(l.events) == 0 {
			if err := log.Flush(); err != nil {
				return err
			}
		}
		event, open := <-l.events
		if !open {
			return log.Flush()
		}
		if err := log.Write(event); err != nil {
			return err
		}
	}
}

// store puts events beyond the reach of a power cut, a batch at a time.
func (l *logWriter) store(log *session.Writer, file *os.File) error {
	for last := false; ; last = within(syncEvery, l.ending) {
		for range len(l.events) {
			if err := log.Write(<-l.events); err != nil {
				return err
			}
		}
		if err := log.Flush(); err != nil {
			return err
		}
		if err := file.Sync(); err != nil || last {
			return err
		}
	}
}

// end follows the last add.
func (l *logWriter) end() {
	close(l.events)
	close(l.ending)
}

func (l *logWriter) fail(err error) {
	if err == nil {
		return
	}
	l.failed.Store(true)
	if isClosedPipe(err) {
		l.host.stop(errReaderGone)
		return
	}
	err = osfile.Reason(err)
	l.err = fmt.Errorf("%s stopped early: %w", l.what, err)
	l.host.messages.set(faultLog, fmt.Sprintf("The log has stopped: %v. Prediction goes on.", err))
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
