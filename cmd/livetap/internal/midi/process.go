package midi

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"
)

const (
	childFlag = "--serve-midi-port"
	// openPatience is how long a MIDI system may take to answer.
	openPatience = 6 * time.Second
	// closePatience is how long a child may take to end its notes and leave.
	closePatience = 700 * time.Millisecond
)

var errNoAnswer = errors.New("the MIDI system does not answer: restart it, or plug the device in again")

// request is a child's job.
type request struct {
	Role   Role // empty to list the ports
	Choice string
	Wait   time.Duration // for the port to appear
}

// greeting is the first line that a child sends. An input's cues follow it.
type greeting struct {
	Name  string // of the port that is open
	Ports []Info
	Error string
}

// process is a child, seen from the parent.
type process struct {
	greeting
	command *exec.Cmd
	to      io.WriteCloser
	from    *bufio.Reader
	pipe    *os.File // behind from
}

// start returns a child that has done what was requested.
func start(ctx context.Context, r request) (*process, error) {
	p, err := spawn(r)
	if err != nil {
		return nil, fmt.Errorf("cannot start the process that serves MIDI: %w", err)
	}
	patient, cancel := context.WithTimeout(ctx, r.Wait+openPatience)
	defer cancel()
	spare := context.AfterFunc(patient, p.kill)
	line, _ := p.from.ReadBytes('\n') // a torn line is no JSON
	if !spare() || json.Unmarshal(line, &p.greeting) != nil {
		err = errNoAnswer
	} else if p.Error != "" {
		err = errors.New(p.Error)
	}
	if err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

func spawn(r request) (*process, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	job, err := json.Marshal(r)
	if err != nil {
		return nil, err
	}
	pipe, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = childsEnd.Close() }()
	p := &process{command: exec.Command(program, childFlag, string(job)), from: bufio.NewReader(pipe), pipe: pipe}
	if runtime.GOOS == "windows" {
		p.command.Stdout = childsEnd
	} else { // JACK prints its news on standard output
		p.command.ExtraFiles = []*os.File{childsEnd}
	}
	if os.Getenv("LIVETAP_AUDIO_DEBUG") == "1" {
		p.command.Stderr = os.Stderr
	}
	if p.to, err = p.command.StdinPipe(); err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, pipe.Close())
	}
	return p, nil
}

func (p *process) kill() { _ = p.command.Process.Kill() }

// close ends the child's input, which tells it to leave, and sees that it does.
func (p *process) close() {
	defer time.AfterFunc(closePatience, p.kill).Stop()
	_ = p.to.Close()
	_ = p.command.Wait() // how it ended makes no difference now
	_ = p.pipe.Close()
}
