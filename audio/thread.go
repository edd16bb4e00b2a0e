package audio

import (
	"runtime"
	"sync"
)

// thread runs jobs one at a time, all on one thread of the operating system.
type thread struct {
	start sync.Once
	jobs  chan func()
}

// do returns when job has run.
func (t *thread) do(job func()) {
	t.start.Do(func() {
		t.jobs = make(chan func())
		go func() {
			runtime.LockOSThread()
			for job := range t.jobs {
				job()
			}
		}()
	})
	done := make(chan struct{})
	t.jobs <- func() { job(); close(done) }
	<-done
}
