package midi

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/child"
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

// process is a child that has done what was requested.
type process struct {
	*child.Process
	greeting
	cues *bufio.Reader
}

func start(ctx context.Context, r request) (*process, error) {
	started, err := child.Start(childFlag, r)
	if err != nil {
		return nil, fmt.Errorf("cannot start the process that serves MIDI: %w", err)
	}
	p := &process{Process: started, cues: bufio.NewReader(started.Output)}
	patient, cancel := context.WithTimeout(ctx, r.Wait+openPatience)
	defer cancel()
	spare := context.AfterFunc(patient, func() { p.Stop(0) })
	line, _ := p.cues.ReadBytes('\n') // a torn line is no JSON
	if !spare() || json.Unmarshal(line, &p.greeting) != nil {
		err = errNoAnswer
	} else if p.Error != "" {
		err = errors.New(p.Error)
	}
	if err != nil {
		p.Stop(closePatience)
		return nil, err
	}
	return p, nil
}
