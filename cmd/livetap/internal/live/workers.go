package live

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// workers starts a run's goroutines and carries a panic in any of them back to
// the one that owns the terminal.
type workers struct {
	onPanic func()
	working sync.WaitGroup
	report  atomic.Pointer[string]
}

// start runs work in a goroutine. The result is closed when it has returned.
func (w *workers) start(work func()) <-chan struct{} {
	done := make(chan struct{})
	w.working.Go(func() {
		defer close(done)
		w.guard(work)
	})
	return done
}

// guard runs work, and keeps the first panic for rethrow.
func (w *workers) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			report := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
			w.report.CompareAndSwap(nil, &report)
			w.onPanic()
		}
	}()
	work()
}

// idle is closed once every goroutine has returned.
func (w *workers) idle() <-chan struct{} {
	done := make(chan struct{})
	go func() {
		w.working.Wait()
		close(done)
	}()
	return done
}

func (w *workers) rethrow() {
	if report := w.report.Load(); report != nil {
		panic(*report)
	}
}

// within waits for done, but no longer than patience.
func within(patience time.Duration, done <-chan struct{}) bool {
	select {
	case <-done:
		return true
	case <-time.After(patience):
		return false
	}
}

// pause waits, and reports whether ctx is still running.
func pause(ctx context.Context, length time.Duration) bool {
	within(length, ctx.Done())
	return ctx.Err() == nil
}
