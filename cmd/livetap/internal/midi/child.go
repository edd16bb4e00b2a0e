package midi

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/child"
	"github.com/livetap/livetap/cmd/livetap/internal/midi/internal/rtmidi"
)

const (
	// lookEvery is how often a port is looked for, since RtMidi tells of no unplugging.
	lookEvery = 100 * time.Millisecond
	// flushLength lets the last messages leave with the MIDI system's next period.
	flushLength = 50 * time.Millisecond
)

// ServeIfChild never returns in a process that this package has started. A
// program that opens ports calls it first thing in main.
func ServeIfChild() {
	var r request
	toParent, ok := child.Job(childFlag, &r)
	if !ok {
		return
	}
	cues := make(chan cue, queueLength)
	go func() {
		readCues(os.Stdin, func(c cue) { offer(cues, c) })
		close(cues)
		time.Sleep(closePatience) // the parent may have died, and the MIDI system may hang
		os.Exit(1)
	}()
	c := connection{request: r, heard: make(chan Note, queueLength)}
	c.serve(cues, toParent)
	os.Exit(0)
}

// connection is a child's port.
type connection struct {
	request
	clients []*rtmidi.Client // all that have been joined
	open    []*rtmidi.Client // a virtual port is offered on every system
	port    Info
	heard   chan Note
}

func (c *connection) serve(cues <-chan cue, toParent io.Writer) {
	defer func() {
		for _, client := range c.clients {
			client.Close()
		}
	}()
	hello, err := c.connect()
	if err != nil {
		hello.Error = err.Error()
	}
	if json.NewEncoder(toParent).Encode(hello) != nil || len(c.open) == 0 {
		return
	}
	if c.Role == In {
		go c.passOn(toParent)
	}
	play(cues, c.send, c.present)
	time.Sleep(flushLength)
}

func (c *connection) connect() (greeting, error) {
	if err := rtmidi.Load(); err != nil {
		return greeting{}, err
	}
	if c.Role == "" {
		return greeting{Ports: slices.Concat(list(c.join(true), true), list(c.join(false), false))}, nil
	}
	clients := c.join(c.Role == In)
	if c.Choice == Virtual {
		if c.open = slices.DeleteFunc(clients, func(client *rtmidi.Client) bool { return !client.OpenVirtual() }); len(c.open) == 0 {
			return greeting{}, errors.New("no MIDI system here takes a virtual port: on Linux start JACK or load snd-seq, and on Windows name a loopback port such as loopMIDI's")
		}
		return greeting{Name: string(c.Role)}, nil
	}
	var err error
	for deadline := time.Now().Add(c.Wait); ; time.Sleep(lookEvery) {
		if c.port, err = choose(c.Choice, list(clients, c.Role == In)); err == nil {
			break
		} else if time.Now().After(deadline) {
			return greeting{}, err
		}
	}
	client := clients[slices.IndexFunc(clients, func(client *rtmidi.Client) bool { return client.System == c.port.System })]
	if !client.Open(c.port.number) {
		return greeting{}, fmt.Errorf("cannot open the MIDI port %q: close any other program that is using it", c.port.Name)
	}
	c.open = append(c.open, client)
	return greeting{Name: c.port.Name}, nil
}

func (c *connection) join(input bool) []*rtmidi.Client {
	name := string(c.Role)
	if name == "" {
		name = ownPrefix
	}
	clients := rtmidi.Clients(name, input)
	for _, client := range clients {
		if input {
			client.OnMessage(c.hear)
		}
	}
	c.clients = append(c.clients, clients...)
	return clients
}

func list(clients []*rtmidi.Client, input bool) (ports []Info) {
	for _, client := range clients {
		for number, name := range client.Ports() {
			ports = append(ports, Info{Name: name, System: client.System, Input: input, number: number})
		}
	}
	return ports
}

// hear keeps the note-ons. One of velocity 0 is a note-off.
func (c *connection) hear(message []byte) {
	if len(message) == 3 && message[0]&^channelBits == noteOn && message[2] > 0 {
		offer(c.heard, Note{time.Now().Add(-transit), message[0] & channelBits, message[1], message[2]})
	}
}

func (c *connection) passOn(toParent io.Writer) {
	var packed packedCue
	for note := range c.heard {
		_ = cue{kind: cueNote, Note: note}.write(toParent, &packed) // a parent that has gone ends the input too
	}
}

func (c *connection) send(message ...byte) {
	for _, client := range c.open {
		client.Send(message...)
	}
}

func (c *connection) present() bool {
	if !slices.ContainsFunc(c.open, (*rtmidi.Client).Alive) {
		return false
	}
	if c.Choice == Virtual || c.open[0].IsAt(c.port.number, c.port.Name) {
		return true
	}
	c.port.number = slices.Index(c.open[0].Ports(), c.port.Name)
	return c.port.number >= 0
}
