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
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/livetap/livetap/audio"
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

// process is a child with an open device. It ends when its input does.
type process struct {
	greeting greeting
	epoch    time.Time
	command  *exec.Cmd
	input    io.WriteCloser
	pipe     *os.File
	output   *bufio.Reader // of pipe
	crash    bytes.Buffer  // its standard error, to be read once it has exited
	exited   chan struct{}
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
	p, err := start(r)
	if err != nil {
		return nil, fmt.Errorf("starting the process for a sound device: %w", err)
	}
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

func start(r request) (*process, error) {
	p := &process{epoch: time.Now(), exited: make(chan struct{}), closed: make(chan struct{})}
	r.Epoch = p.epoch
	argument, jsonErr := json.Marshal(r)
	program, err := os.Executable()
	if err = errors.Join(jsonErr, err); err != nil {
		return nil, err
	}
	pipe, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = childEnd.Close() }()
	p.pipe, p.output = pipe, bufio.NewReaderSize(pipe, pipeBytes)
	p.command = exec.Command(program, childFlag, string(argument))
	p.command.Stderr, p.command.WaitDelay = &p.crash, closePatience
	if os.Getenv("LIVETAP_AUDIO_DEBUG") != "" {
		p.command.Stderr = os.Stderr
	}
	// JACK chatters on standard output, so that serves only where nothing else can.
	if runtime.GOOS == "windows" {
		p.command.Stdout = childEnd
	} else {
		p.command.ExtraFiles = []*os.File{childEnd}
	}
	if p.input, err = p.command.StdinPipe(); err == nil {
		err = p.command.Start()
	}
	if err != nil {
		return nil, errors.Join(err, pipe.Close())
	}
	go func() {
		_ = p.command.Wait() // receive reports an early end
		close(p.exited)
	}()
	return p, nil
}

// receive waits for the child's next message. A failure is its last.
func (p *process) receive(m *message) error {
	if err := m.readFrom(p.output); err != nil {
		p.stop()
		reason, _, _ := strings.Cut(p.crash.String(), "\n")
		return fmt.Errorf("%w: its process ended (%s)", audio.ErrStalled, cmp.Or(reason, p.command.ProcessState.String()))
	}
	if m.kind == kindFailure {
		return failure{string(m.body), m.number}
	}
	return nil
}

// stop lets the child close its device, and kills it if that hangs.
func (p *process) stop() {
	_ = p.input.Close()
	select {
	case <-p.exited:
	case <-time.After(closePatience):
		_ = p.command.Process.Kill()
		<-p.exited
	}
}

// Device is the one that was opened.
func (p *process) Device() audio.Device { return p.greeting.Device }

// Rate is the one that the device agreed to.
func (p *process) Rate() audio.SampleRate { return p.greeting.Rate }

// Close frees the device, whatever state its sound system is in.
func (p *process) Close() {
	p.once.Do(func() {
		close(p.closed)
		p.stop()
		_ = p.pipe.Close()
	})
}
