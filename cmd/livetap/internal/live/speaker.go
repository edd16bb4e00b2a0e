package live

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/latency"
	"github.com/livetap/livetap/session"
)

const (
	speakerCheckEvery = 250 * time.Millisecond
	reconnectEvery    = 500 * time.Millisecond
	lateChecksToTell  = 3
	// playbackBuffer is roomy, because a file's sound is known long before.
	playbackBuffer = 80 * time.Millisecond
)

// output keeps a speaker open for as long as one is wanted and can be had.
type output struct {
	run       *run
	config    audio.SpeakerConfig
	playback  bool // the input itself is played
	wanted    atomic.Bool
	suspended atomic.Bool // PortAudio looks for new devices only while none is open
	asked     chan struct{}
	current   atomic.Pointer[speaker]

	microphone atomic.Pointer[string] // the name of the one in use, if any
	inputDelay atomic.Int64           // a time.Duration: from the converter to the engine
	lastClick  time.Time              // guarded by the run's lock
}

// player is an *audio.Speaker.
type player interface {
	latency.Speaker
	Device() audio.Device
	Stream(samples []float32, at time.Time)
	Close()
}

// speaker is an open device with its sounds.
type speaker struct {
	player
	click, drum audio.Sound
	unreported  atomic.Int64 // a time.Duration: the delay that calibration found
	lateChecks  int
}

func (o *output) init(r *run) {
	o.run, o.asked = r, make(chan struct{}, 1)
	o.config = audio.SpeakerConfig{Device: r.Output, Buffer: latency.SpeakerBuffer}
	if r.openSpeaker == nil {
		r.openSpeaker = func(config audio.SpeakerConfig) (player, error) { return audio.OpenSpeaker(config) }
	}
	o.inputDelay.Store(int64(paceEvery))
	if rate, ok := r.Input.playable(); ok && !r.Mute {
		o.playback, o.config.StreamRate = true, rate
		if r.Engine.Model.Horizon >= 2*playbackBuffer {
			o.config.Buffer = playbackBuffer
		}
	}
	o.wanted.Store(o.playback || r.Click)
}

// open makes the first attempt. Only a speaker that the user named has to work.
func (o *output) open(ctx context.Context, header *session.Header) error {
	if o.wanted.Load() || o.config.Device != "" {
		if err := o.connect(); err != nil && o.config.Device != "" {
			return err
		}
	}
	if s := o.current.Load(); s != nil {
		header.Output = s.Device().Name
		o.config.Device = lastingChoice(o.config.Device, s.Device())
	}
	o.run.crew.start(func() { o.keep(ctx) })
	return nil
}

// want tells whether the click is on. It does not wait for the device.
func (o *output) want(click bool) {
	o.wanted.Store(click || o.playback)
	select {
	case o.asked <- struct{}{}:
	default:
	}
}

func (o *output) connect() error {
	device, err := o.run.openSpeaker(o.config)
	if err != nil {
		o.run.messages.set(hintSpeaker, noSpeaker(err))
		return err
	}
	s := &speaker{player: device, click: audio.Click(device.Rate()), drum: audio.Drum(device.Rate())}
	o.current.Store(s)
	o.run.messages.set(hintSpeaker, "")
	o.calibrate()
	return nil
}

func noSpeaker(err error) string {
	switch {
	case errors.Is(err, audio.ErrBuiltWithoutDevices):
		return "Running silently: this build, made without cgo, can use no speaker."
	case errors.Is(err, audio.ErrNoDevice):
		return "Running silently: no speaker was found."
	}
	return "Running silently without a speaker: " + sentence(err)
}

func (o *output) disconnect() {
	if s := o.current.Swap(nil); s != nil {
		s.Close()
	}
}

// keep watches the speaker, and opens it again after a loss or when the click
// is switched on. It does not keep looking for one that was never there.
func (o *output) keep(ctx context.Context) {
	defer o.disconnect()
	checks := time.NewTicker(speakerCheckEvery)
	defer checks.Stop()
	for lost := false; ; {
		asked := false
		select {
		case <-ctx.Done():
			return
		case <-o.asked:
			asked = true
		case <-checks.C:
		}
		switch s := o.current.Load(); {
		case o.suspended.Load():
			lost = lost || asked || s != nil
			o.disconnect()
		case !o.wanted.Load():
			o.disconnect()
			o.run.messages.set(hintSpeaker, "")
			o.run.messages.set(hintDelay, "")
			o.run.messages.set(hintCalibration, "")
		case s == nil && (lost || asked):
			if o.connect() != nil {
				pause(ctx, reconnectEvery)
			} else {
				lost = false
			}
		case s != nil && s.Check() != nil:
			o.run.messages.set(hintSpeaker, "Running silently until the speaker is back: it has stopped.")
			lost = true
			o.disconnect()
		case s != nil:
			o.checkDelay(s)
		}
	}
}

// calibrate looks up the delay of the speaker and microphone in use, and
// returns their round trip if it is known.
func (o *output) calibrate() time.Duration {
	s, microphone := o.current.Load(), o.microphone.Load()
	if s == nil || microphone == nil || !o.wanted.Load() {
		return 0
	}
	reading, found, err := latency.Recall(latency.Pair{Input: *microphone, Output: s.Device().Name})
	s.unreported.Store(int64(reading.Unreported))
	switch {
	case err != nil:
		o.run.messages.set(hintCalibration, fmt.Sprintf("The click is not calibrated: %v.", err))
	case !found:
		o.run.messages.set(hintCalibration, `The click may sound late: run "livetap calibrate" once for this speaker and microphone.`)
	default:
		o.run.messages.set(hintCalibration, "")
	}
	return reading.RoundTrip
}

// checkDelay says when taps are announced too late to be clicked in time. The
// first advice stands, because the figure wavers.
func (o *output) checkDelay(s *speaker) {
	clicking := false
	o.run.locked(func() { clicking = o.run.Click })
	delay := time.Duration(o.inputDelay.Load()+s.unreported.Load()) + s.Delay()
	if !clicking || latency.Fits(delay, o.run.Engine.Model.Horizon) {
		s.lateChecks = 0
		o.run.messages.set(hintDelay, "")
	} else if s.lateChecks++; s.lateChecks == lateChecksToTell {
		o.run.messages.set(hintDelay, latency.Advice(delay, o.run.Engine.Model.Horizon))
	}
}

// click sounds a tap, early by the delay that the devices do not report.
func (o *output) click(at time.Time) {
	if s := o.current.Load(); s != nil {
		s.Schedule(s.click, at.Add(-time.Duration(s.unreported.Load())))
		o.lastClick = at
	}
}

// strike sounds a hit of a list.
func (o *output) strike(at time.Time) {
	if s := o.current.Load(); s != nil && o.playback {
		s.Schedule(s.drum, at)
	}
}

// stream sounds the next samples of a file or the metronome.
func (o *output) stream(samples []float32, at time.Time) {
	if s := o.current.Load(); s != nil && o.playback {
		s.Stream(samples, at)
	}
}

// delay is how far ahead the speaker needs its sound.
func (o *output) delay() time.Duration {
	if s := o.current.Load(); s != nil && o.playback {
		return min(s.Delay(), time.Second)
	}
	return 0
}
