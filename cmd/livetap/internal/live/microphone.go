package live

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/session"
)

const (
	// outageLag keeps the clock behind the first sound that a device may bring
	// back, so that it never has to turn back.
	outageLag  = 200 * time.Millisecond
	outageStep = 30 * time.Millisecond
	caughtUp   = 50 * time.Millisecond

	zerosHint = "The microphone delivers only zeros. Check that it is not muted, " +
		"and that this terminal has permission to use it (privacy settings)."
)

// capture is an *audio.Microphone.
type capture interface {
	Device() audio.Device
	Rate() audio.SampleRate
	Next(ctx context.Context) (audio.Block, error)
	Close()
}

type microphone struct {
	config  audio.MicrophoneConfig
	connect func(audio.MicrophoneConfig) (capture, error)
	device  capture       // nil during an outage
	delay   time.Duration // the usual age of a block
	stale   bool          // working off a backlog
}

// Microphone is an input device, which is opened again whenever it is lost.
func Microphone(config audio.MicrophoneConfig) Input {
	connect := func(config audio.MicrophoneConfig) (capture, error) { return audio.OpenMicrophone(config) }
	return &microphone{config: config, connect: connect}
}

func (m *microphone) name() string { return "microphone" }

func (m *microphone) playable() (audio.SampleRate, bool) { return 0, false }

func (m *microphone) open(r *run, header *session.Header) error {
	device, err := m.connect(m.config)
	if err != nil {
		return err
	}
	m.config.Device, m.config.Rate = lastingChoice(m.config.Device, device.Device()), device.Rate()
	header.Device, header.Rate, header.Channel = device.Device().Name, int(device.Rate()), m.config.Channel
	header.Source = "listen " + header.Device
	header.Latency = m.adopt(r, device)
	return nil
}

// adopt starts to use device, and returns its round trip with the speaker.
func (m *microphone) adopt(r *run, device capture) time.Duration {
	m.device = device
	name := device.Device().Name
	r.mu.Lock()
	r.source = "microphone: " + name
	r.mu.Unlock()
	r.output.microphone.Store(&name)
	return r.output.calibrate()
}

// lastingChoice swaps a number for a name, because numbers shift when a device
// is unplugged.
func lastingChoice(choice string, device audio.Device) string {
	if _, err := strconv.Atoi(choice); err == nil {
		return device.Name
	}
	return choice
}

func (m *microphone) close() {
	if m.device != nil {
		m.device.Close()
	}
}

func (m *microphone) follow(ctx context.Context, r *run) error {
	for full := false; !full; {
		block, err := m.device.Next(ctx)
		if errors.Is(err, audio.ErrStalled) {
			block, err = m.bridgeOutage(ctx, r, err)
		}
		if err != nil {
			return err
		}
		r.locked(func() { m.take(r, block); full = r.full() })
	}
	return nil
}

func (m *microphone) take(r *run, block audio.Block) {
	r.zero = block.Captured.Add(-r.rate.Duration(r.fed + block.Lost))
	r.ignoreOwnClick()
	r.skip(block.Lost)
	// A sound server keeps what a stopped process has missed. It is too late to
	// predict from, but the recording can have it.
	backlog := time.Since(block.Captured) - m.delay
	if m.stale = backlog > stoppedAfter || m.stale && backlog > caughtUp; m.stale {
		r.pass(block.Samples)
	} else {
		r.feed(block.Samples)
	}
	if block.Clipped {
		r.level.clip()
	}
	if r.level.onlyZeros() {
		r.messages.set(hintZeros, zerosHint)
	} else {
		r.messages.set(hintZeros, "")
	}
	// Each step is bounded, so that a stall does not pass for the usual delay.
	const step = 250 * time.Microsecond
	m.delay += min(max(backlog, -step), step)
	r.output.inputDelay.Store(int64(m.delay))
}

// comeback is a device that delivers again, with its first block.
type comeback struct {
	device capture
	block  audio.Block
}

// bridgeOutage keeps the clock running until the device is back, and returns
// its first block.
func (m *microphone) bridgeOutage(ctx context.Context, r *run, cause error) (audio.Block, error) {
	dead, back := m.device, make(chan comeback)
	m.device = nil
	r.messages.set(hintZeros, "")
	r.messages.set(faultMicrophone, fmt.Sprintf("The microphone %q has stopped. Waiting for it to come back.", dead.Device().Name))
	r.output.suspended.Store(true)
	r.crew.start(func() {
		dead.Close()
		m.reconnect(ctx, r, back)
	})

	var since time.Time
	r.locked(func() { since = r.zero.Add(r.rate.Duration(r.fed)) })
	steps := time.NewTicker(outageStep)
	defer steps.Stop()
	for {
		select {
		case <-ctx.Done():
			return audio.Block{}, ctx.Err()
		case c := <-back:
			m.adopt(r, c.device)
			r.output.suspended.Store(false)
			r.messages.set(faultMicrophone, "")
			r.messages.say("The microphone is back.")
			r.locked(func() { c.block.Lost = max(0, r.rate.Frames(c.block.Captured.Sub(r.zero))-r.fed) })
			return c.block, nil
		case <-steps.C:
		}
		full := false
		r.locked(func() { r.skip(r.rate.Frames(r.clock()-outageLag) - r.fed); full = r.full() })
		if absent := time.Since(since); full || r.OpenScreen == nil && absent > devicePatience {
			return audio.Block{}, fmt.Errorf("%w, and was not back after %v: check its cable and the sound server", cause, absent.Round(time.Second))
		}
	}
}

// reconnect tries until a device delivers sound. Each try can hang.
func (m *microphone) reconnect(ctx context.Context, r *run, back chan<- comeback) {
	for ok := ctx.Err() == nil; ok; ok = pause(ctx, reconnectEvery) {
		device, err := m.connect(m.config)
		if err != nil {
			continue
		}
		if device.Rate() != m.config.Rate {
			r.messages.set(faultMicrophone, fmt.Sprintf("The microphone has stopped, and %s cannot take over at %d Hz. Plug it back in, or start again.",
				words.Printable(device.Device().Name), m.config.Rate))
		} else if block, err := device.Next(ctx); err == nil {
			select {
			case back <- comeback{device, block}:
				return
			case <-ctx.Done():
			}
		}
		device.Close()
	}
}
