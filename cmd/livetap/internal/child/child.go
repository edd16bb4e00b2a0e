// Package child runs this program again for one job, with a pipe each way. A C
// library that hangs in such a process can be killed, and started afresh.
package child

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// JACK prints its news on standard output, so that carries a child's answers
// only where no other descriptor can be inherited.
const (
	answersOnStdout  = runtime.GOOS == "windows"
	answerDescriptor = 3
)

// Process is a child, seen from its parent. The end of its input tells it to leave.
type Process struct {
	Input  io.WriteCloser
	Output io.ReadCloser

	command *exec.Cmd
	crash   bytes.Buffer // its standard error, to be read once it has exited
	exited  chan struct{}
}

// Start runs the program so that Job, given the same flag, finds job there.
func Start(flag string, job any) (*Process, error) {
	argument, jsonErr := json.Marshal(job)
	program, err := os.Executable()
	if err = errors.Join(jsonErr, err); err != nil {
		return nil, err
	}
	output, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = childsEnd.Close() }()
	p := &Process{Output: output, command: exec.Command(program, flag, string(argument)), exited: make(chan struct{})}
	p.command.Stderr, p.command.WaitDelay = &p.crash, 100*time.Millisecond // a server that it started may keep the pipe
	if os.Getenv("LIVETAP_AUDIO_DEBUG") != "" {
		p.command.Stderr = os.Stderr
	}
	if answersOnStdout {
		p.command.Stdout = childsEnd
	} else {
		p.command.ExtraFiles = []*os.File{childsEnd}
	}
	if p.Input, err = p.command.StdinPipe(); err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, output.Close())
	}
	go func() {
		_ = p.command.Wait() // Stop tells how it ended
		close(p.exited)
	}()
	return p, nil
}

// Stop closes both pipes, kills the child unless it leaves within patience, and
// says how it ended. Any goroutine may call it, and more than once.
func (p *Process) Stop(patience time.Duration) (ending string) {
	_ = p.Input.Close()
	select {
	case <-p.exited:
	case <-time.After(patience):
		_ = p.command.Process.Kill()
		<-p.exited
	}
	_ = p.Output.Close()
	complaint, _, _ := strings.Cut(p.crash.String(), "\n")
	return cmp.Or(complaint, p.command.ProcessState.String())
}

// Job reports whether this process is a child that was started with flag. If so
// it fills in job, and returns the pipe to the parent.
func Job(flag string, job any) (answers io.Writer, ok bool) {
	if len(os.Args) != 3 || os.Args[1] != flag || json.Unmarshal([]byte(os.Args[2]), job) != nil {
		return nil, false
	}
	// Ctrl-C reaches the whole group, but the parent decides when its children end.
	signal.Ignore(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	if answersOnStdout {
		return os.Stdout, true
	}
	return os.NewFile(answerDescriptor, "the pipe to the parent"), true
}
