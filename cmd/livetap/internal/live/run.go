package live

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/osc"
	"github.com/livetap/livetap/cmd/livetap/internal/report"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

const (
	// screenWait lets a quick failure be reported without a flash of the screen.
	screenWait = 25 * time.Millisecond
	// devicePatience is how long a run that nobody watches waits for a device.
	devicePatience = 10 * time.Second
	// quitPatience is how long the end of a run waits for something that is stuck.
	quitPatience = time.Second
)

// errReaderGone ends a run whose log goes to a pipe that has been closed.
var errReaderGone = errors.New("the log's reader has gone")

var errNoAnswer = errors.New("the sound system does not answer: restart it, or plug the device in again")

// run is one session.
type run struct {
	Config
	stop     context.CancelCauseFunc
	cleared  chan struct{} // closed once the screen is known to work, so that files may be made
	crew     crew
	messages messages
	output   output

	// mu guards the rest. Nothing that can block happens under it.
	mu          sync.Mutex
	engine      *realtime.Engine // nil until the run begins
	ended       bool
	source      string
	rate        audio.SampleRate
	fed         audio.Frames
	zero        time.Time     // when the input's clock read zero, going by the latest sound
	latest      time.Duration // the Now of the latest event
	frozen      bool
	deafToClick bool
	level       level
	history     realtime.History
	tally       report.Tally
	gaps        int
	files       files
	osc         *osc.Sender
}

// Run follows the input until it or the duration ends, the user quits, or ctx
// ends. A panic in any of its goroutines comes out of Run, after the terminal
// has been restored and the files completed.
func Run(ctx context.Context, config Config) (Result, error) {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := &run{Config: config, stop: stop, cleared: make(chan struct{}), source: config.Input.name()}
	r.crew.onPanic = func() { stop(nil) }
	defer r.crew.rethrow()
	r.output.init(r)
	if r.OpenScreen == nil {
		r.messages.queue = make(chan string, 16)
		r.crew.start(func() { r.messages.relay(running, r.Say) })
	}

	prepared := make(chan struct{})
	r.crew.start(func() { r.conduct(running, prepared) })
	var err error
	if r.OpenScreen == nil {
		r.wait(running, prepared)
	} else {
		err = r.show(running, prepared)
	}
	stop(nil)

	result, filesErr := r.finish(ctx)
	within(quitPatience, r.crew.idle())
	switch cause := context.Cause(running); {
	case errors.Is(cause, errReaderGone):
		result = Result{}
	case !errors.Is(cause, context.Cause(ctx)) && !errors.Is(cause, context.Canceled):
		err = errors.Join(cause, err)
	}
	return result, errors.Join(err, filesErr)
}

// conduct opens the devices, closes prepared, and follows the input. It stops
// the run before it closes the input, which can hang.
func (r *run) conduct(ctx context.Context, prepared chan<- struct{}) {
	header := r.Header
	header.Record, header.Click, header.KeyOffset = r.Record, r.Click, r.KeyOffset
	err := r.output.open(ctx, &header)
	if err == nil {
		if err = r.Input.open(r, &header); err == nil {
			defer r.Input.close()
		}
	}
	if err != nil {
		r.stop(err)
	}
	close(prepared)
	select {
	case <-r.cleared:
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return
	}
	if err = r.begin(header); err == nil {
		err = r.Input.follow(ctx, r)
	}
	r.stop(err)
}

// wait is a headless run's stand-in for the screen.
func (r *run) wait(ctx context.Context, prepared <-chan struct{}) {
	close(r.cleared)
	select {
	case <-prepared:
	case <-ctx.Done():
	case <-time.After(devicePatience):
		r.stop(errNoAnswer)
	}
	<-ctx.Done()
}

// show runs the screen, without waiting for slow devices.
func (r *run) show(ctx context.Context, prepared <-chan struct{}) error {
	if within(screenWait, prepared); ctx.Err() != nil {
		return nil
	}
	screen, err := r.OpenScreen()
	if err != nil {
		within(quitPatience, prepared) // a missing microphone is worth saying too
		return err
	}
	defer screen.Close()
	close(r.cleared)
	return screen.Run(ctx, r.fill, r.act)
}

// begin builds the engine and creates the files.
func (r *run) begin(header session.Header) (err error) {
	rate := audio.SampleRate(header.Rate)
	config := r.Engine
	config.Rate, config.OnEvent, config.OnTick = rate, r.hear, r.history.AddTick
	engine, err := realtime.New(config)
	if err != nil {
		return err
	}
	var sender *osc.Sender
	if r.OSC != "" {
		if sender, err = osc.Dial(r.OSC, func(work func()) { r.crew.start(work) }); err != nil {
			return err
		}
	}
	header.Started = time.Now()
	files, err := r.createFiles(header)

	r.mu.Lock()
	late := r.ended
	if err == nil && !late {
		r.engine, r.rate, r.zero, r.files, r.osc = engine, rate, time.Now(), files, sender
	}
	r.mu.Unlock()
	if err != nil || late {
		return errors.Join(err, files.close(context.Background()), closeOSC(sender))
	}
	return nil
}

// finish ends the log and waits for the files, less patiently once ctx has ended.
func (r *run) finish(ctx context.Context) (Result, error) {
	r.crew.guard(func() { r.locked(func() { r.ended = true; r.engine.End() }) })
	r.mu.Lock()
	r.ended = true
	r.mu.Unlock()
	if r.engine == nil {
		return Result{}, nil
	}
	err := errors.Join(r.files.close(ctx), closeOSC(r.osc))
	return Result{Summary: r.tally.Summary(), Dropouts: r.gaps, Log: r.files.logPath, Record: r.Record}, err
}

func closeOSC(sender *osc.Sender) error {
	if sender == nil {
		return nil
	}
	return sender.Close()
}
