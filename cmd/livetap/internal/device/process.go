// Package device opens each microphone and speaker in a child process, which is
// this program again. They behave like package audio's, but can always be closed.
//
// When a JACK or PipeWire server dies, PortAudio waits or spins in a way that no
// call can end, and it looks for new devices only while it has none open. A fresh
// process for each opening cures both, and its callbacks never wait behind the
// model or the screen.
package device

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/child"
)

const (
	childFlag = "--device-process"
	// firstPatience leaves time to answer the system's question about the microphone.
	firstPatience = 30 * time.Second
	// reopenPatience is short, since an attempt on a server that is starting can hang for good.
	reopenPatience = 5 * time.Second
	closePatience  = 300 * time.Millisecond
	pipeBytes      = 64 << 10
)

var errNoAnswer = errors.New("the sound system does not answer: restart it, or plug the device in again")

// opening admits one child at a time: while PortAudio starts it tries every ALSA
// device, which then looks busy to another process.
var opening struct {
	sync.Mutex
	// numbered is the list from before anything was opened. Later ones lack what
	// is unplugged or in use, so their numbers are not those that the user saw.
	numbered      []audio.Device
	hadMicrophone bool
}

// process is a child with an open device.
type process struct {
	child    *child.Process
	output   *bufio.Reader
	greeting greeting
	epoch    time.Time
	closed   chan struct{}
	once     sync.Once
}

func open(r request) (*process, error) {
	opening.Lock()
	defer opening.Unlock()
	if number, err := strconv.Atoi(*r.choice()); err == nil && number >= 0 && number < len(opening.numbered) {
		r.Meant = &opening.numbered[number]
	}
	patience := reopenPatience
	if opening.numbered == nil || r.Microphone != nil && !opening.hadMicrophone {
		patience = firstPatience
	}
	r.Epoch = time.Now()
	started, err := child.Start(childFlag, r)
	if err != nil {
		return nil, fmt.Errorf("starting the process for a sound device: %w", err)
	}
	p := &process{child: started, output: bufio.NewReaderSize(started.Output, pipeBytes), epoch: r.Epoch, closed: make(chan struct{})}
	var first message
	timeout := time.AfterFunc(patience, p.Close)
	if err = p.receive(&first); !timeout.Stop() {
		err = errNoAnswer
	} else if err == nil {
		err = json.Unmarshal(first.body, &p.greeting)
	}
	if err != nil {
		p.Close()
		return nil, err
	}
	if opening.numbered == nil {
		opening.numbered = p.greeting.Devices
	}
	opening.hadMicrophone = opening.hadMicrophone || r.Microphone != nil
	return p, nil
}

// receive waits for the child's next message. A failure is its last.
func (p *process) receive(m *message) error {
	if err := m.readFrom(p.output); err != nil {
		return fmt.Errorf("%w: its process ended (%s)", audio.ErrStalled, p.child.Stop(closePatience))
	}
	if m.kind == kindFailure {
		return failure{string(m.body), m.number}
	}
	return nil
}

// Device is the one that was opened.
func (p *process) Device() audio.Device { return p.greeting.Device }

// Rate is the one that the device agreed to.
func (p *process) Rate() audio.SampleRate { return p.greeting.Rate }

// Close frees the device, whatever state its sound system is in.
func (p *process) Close() {
	p.once.Do(func() {
		close(p.closed)
		p.child.Stop(closePatience)
	})
}
