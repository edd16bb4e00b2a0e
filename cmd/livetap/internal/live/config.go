// Package live runs the engine in real time, and joins it to the screen, the
// speaker, the log, the recording and OSC.
//
// One goroutine feeds the engine. Whatever can block (a terminal, a disk, a
// pipe, the network, a dead device) has a goroutine of its own behind a queue,
// so nothing delays a tick or a click.
package live

import (
	"context"
	"io"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

// Config describes one run.
type Config struct {
	Input     Input
	Engine    realtime.Config // without Rate and the callbacks
	Header    session.Header  // as far as the command line fills it
	Duration  time.Duration   // of input; zero for all of it
	KeyOffset time.Duration

	Output string // the speaker; empty for the default
	Mute   bool   // keep a file or the metronome off the speaker
	Click  bool
	OSC    string // HOST:PORT; empty for none

	Log    string // empty for a new file in the user's data folder
	NoLog  bool
	Record string // empty for none

	// OpenScreen is nil for a headless run, which writes its log to Stdout and
	// hands hints and faults to Say as they come.
	OpenScreen func() (Screen, error)
	Stdout     io.Writer
	Say        func(message string)

	openSpeaker func(audio.SpeakerConfig) (player, error) // nil for the real one
}

// Screen is a *tui.Screen.
type Screen interface {
	Run(ctx context.Context, fill func(*realtime.Snapshot), act func(tui.Action)) error
	Close()
}

// Result is what to tell the user after a run. It is zero if there is nothing:
// the run never began, or its reader has gone.
type Result struct {
	Summary  string
	Dropouts int
	Log      string
	Record   string
}

// Input is what a run follows.
type Input interface {
	// name is for the screen, until the input is open.
	name() string
	// playable says whether the input is for the speaker, unlike a room's own sound.
	playable() (rate audio.SampleRate, ok bool)
	// open readies the input and describes it in header. It can hang.
	open(r *run, header *session.Header) error
	// follow feeds r until the input, the run's duration or ctx ends.
	follow(ctx context.Context, r *run) error
	// close follows a successful open. It can hang.
	close()
}
