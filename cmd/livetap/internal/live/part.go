package live

import (
	"context"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

// Input is what a run follows.
type Input interface {
	part
	// playable says whether the input is for the speaker, unlike a room's own sound.
	playable() (rate audio.SampleRate, ok bool)
	// open readies the input and describes it in header. It can hang.
	open(ctx context.Context, f *feed, header *session.Header) error
	// follow drives f until the input, the run's duration or ctx ends.
	follow(ctx context.Context, f *feed) error
	// close follows a successful open. It can hang.
	close()
}

// Output is where a run's events go. What it starts ends with the ctx of open.
type Output interface {
	part
	// open readies the output and describes it in header. It can hang.
	open(ctx context.Context, h *host, header *session.Header) error
	// send takes each event, with the moment at which it sounds.
	send(event session.Event, sounds time.Time)
	// record takes the input's sound: first what was lost, then samples.
	record(lost audio.Frames, samples []float32)
	// finish follows the last send. It waits for what is queued, only briefly
	// once ctx has ended, and adds to the result.
	finish(ctx context.Context, result *Result) error
}

// part is how inputs and outputs meet the screen. These methods, send and
// record are called under the feed's lock, and must not block.
type part interface {
	// act reports whether the key was the part's own. The rest go to the engine.
	act(f *feed, action tui.Action) bool
	// show adds the part's state. It is called before open too.
	show(s *realtime.Snapshot)
}

// optional has the methods that a part may do without.
type optional struct{}

func (optional) act(*feed, tui.Action) bool            { return false }
func (optional) show(*realtime.Snapshot)               {}
func (optional) playable() (audio.SampleRate, bool)    { return 0, false }
func (optional) close()                                {}
func (optional) record(audio.Frames, []float32)        {}
func (optional) finish(context.Context, *Result) error { return nil }

// host is what a run offers its parts. It is safe for concurrent use.
type host struct {
	workers  workers
	messages messages
	stop     context.CancelCauseFunc // ends the run
	headless bool
}
