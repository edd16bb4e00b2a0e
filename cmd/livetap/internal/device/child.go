package device

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/child"
)

const checkEvery = 250 * time.Millisecond

// Source is a microphone: package audio's, or this one's.
type Source interface {
	Device() audio.Device
	Rate() audio.SampleRate
	Next(ctx context.Context) (audio.Block, error)
	Close()
}

// Sink is a speaker: package audio's, or this one's.
type Sink interface {
	Device() audio.Device
	Rate() audio.SampleRate
	Schedule(sound audio.Sound, at time.Time)
	Stream(samples []float32, at time.Time)
	Delay() time.Duration
	Check() error
	Close()
}

// system is package audio, or a stand-in for it.
type system struct {
	devices    func() ([]audio.Device, error)
	microphone func(audio.MicrophoneConfig) (Source, error)
	speaker    func(audio.SpeakerConfig) (Sink, error)
}

// ServeIfChild never returns in a process that this package has started. A
// program that opens devices calls it first thing in main.
func ServeIfChild() {
	system{
		devices:    audio.Devices,
		microphone: func(config audio.MicrophoneConfig) (Source, error) { return audio.OpenMicrophone(config) },
		speaker:    func(config audio.SpeakerConfig) (Sink, error) { return audio.OpenSpeaker(config) },
	}.serveIfChild()
}

func (s system) serveIfChild() {
	var r request
	answers, isChild := child.Job(childFlag, &r)
	if !isChild || r.Microphone == nil && r.Speaker == nil {
		return
	}
	runtime.GOMAXPROCS(1) // there is next to no work, and a second processor would spin after each block
	now := time.Now()
	c := server{system: s, request: r, epoch: now.Add(r.Epoch.Sub(now)), output: answers, speakers: make(chan Sink, 1)}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		c.obey(os.Stdin)
		stop()
		time.Sleep(closePatience) // the parent may have died, and the device may hang
		os.Exit(1)
	}()
	if err := c.serve(ctx); err != nil {
		c.send(failureOf(err))
	}
	<-ctx.Done()
	if c.close != nil {
		c.close()
	}
	os.Exit(0)
}

// server is the child's side of one device.
type server struct {
	system
	request
	epoch    time.Time
	output   io.Writer
	packed   []byte
	speakers chan Sink // hands the one that was opened to obey
	close    func()
}

// send can ignore an error, because a parent that has gone ends the input too.
func (c *server) send(m message, samples ...[]float32) {
	c.packed = m.appendTo(c.packed[:0], samples...)
	_, _ = c.output.Write(c.packed)
}

func (c *server) serve(ctx context.Context) error {
	if c.Meant != nil {
		devices, err := c.devices()
		if err != nil {
			return err
		}
		number, found := renumber(*c.Meant, devices)
		if !found {
			return fmt.Errorf("%q is unplugged, or another program is using it", c.Meant.Name)
		}
		*c.choice() = strconv.Itoa(number)
	}
	if c.Microphone != nil {
		return c.capture(ctx)
	}
	return c.play(ctx)
}

// renumber finds a device in a later list. Of two of one model it prefers the one
// that has kept the name, and then the one nearest to the old number.
func renumber(meant audio.Device, devices []audio.Device) (number int, found bool) {
	devices = slices.DeleteFunc(devices, func(d audio.Device) bool {
		// A headset's two halves can be listed apart, under one name.
		otherHalf := min(d.Inputs, meant.Inputs) == 0 && min(d.Outputs, meant.Outputs) == 0
		return otherHalf || !d.Same(meant)
	})
	if named := slices.DeleteFunc(slices.Clone(devices), func(d audio.Device) bool { return d.Name != meant.Name }); len(named) > 0 {
		devices = named
	}
	if len(devices) == 0 {
		return 0, false
	}
	distance := func(d audio.Device) int { return max(d.Number-meant.Number, meant.Number-d.Number) }
	return slices.MinFunc(devices, func(a, b audio.Device) int { return distance(a) - distance(b) }).Number, true
}

func (c *server) greet(device audio.Device, rate audio.SampleRate) {
	devices, _ := c.devices() // cannot fail while one of them is open
	c.send(greeting{device, rate, devices}.message())
}

func (c *server) capture(ctx context.Context) error {
	microphone, err := c.microphone(*c.Microphone)
	if err != nil {
		return err
	}
	c.close = microphone.Close
	c.greet(microphone.Device(), microphone.Rate())
	for {
		block, err := microphone.Next(ctx)
		if err != nil {
			return err
		}
		m := message{kind: kindBlock, at: block.Captured.Sub(c.epoch), number: int64(block.Lost)}
		if block.Clipped {
			m.kind = kindClipped
		}
		c.send(m, block.Samples, block.Aside)
	}
}

func (c *server) play(ctx context.Context) error {
	speaker, err := c.speaker(*c.Speaker)
	if err != nil {
		return err
	}
	c.close = speaker.Close
	c.speakers <- speaker
	c.greet(speaker.Device(), speaker.Rate())
	for checks := time.Tick(checkEvery); ; {
		select {
		case <-ctx.Done():
			return nil
		case <-checks:
		}
		if err := speaker.Check(); err != nil {
			return err
		}
		c.send(message{kind: kindDelay, number: int64(speaker.Delay())})
	}
}

// obey passes the parent's sounds to the speaker, until the input ends.
func (c *server) obey(input io.Reader) {
	var (
		speaker  Sink
		next     message
		streamed []float32
	)
	for in := bufio.NewReaderSize(input, pipeBytes); next.readFrom(in) == nil; {
		if speaker == nil {
			speaker = <-c.speakers
		}
		if at := c.epoch.Add(next.at); next.kind == kindCue {
			speaker.Schedule(audio.Sound{Samples: next.samples(nil)}, at)
		} else {
			streamed = next.samples(streamed)
			speaker.Stream(streamed, at)
		}
	}
}
