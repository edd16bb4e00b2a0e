package live

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// crew starts a run's goroutines and carries a panic in any of them back to
// the one that owns the terminal.
type crew struct {
	onPanic func()
	working sync.WaitGroup
	report  atomic.Pointer[string]
}

// start runs work in a goroutine. The result is closed when it has returned.
func (c *crew) start(work func()) <-chan struct{} {
	done := make(chan struct{})
	c.working.Go(func() {
		defer close(done)
		c.guard(work)
	})
	return done
}

// guard runs work, and keeps the first panic for rethrow.
func (c *crew) guard(work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			report := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
			c.report.CompareAndSwap(nil, &report)
			c.onPanic()
		}
	}()
	work()
}

// idle is closed once every goroutine has returned.
func (c *crew) idle() <-chan struct{} {
	done := make(chan struct{})
	go func() {
		c.working.Wait()
		close(done)
	}()
	return done
}

func (c *crew) rethrow() {
	if report := c.report.Load(); report != nil {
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
