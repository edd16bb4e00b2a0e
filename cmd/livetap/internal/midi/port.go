package midi

import (
	"context"
	"sync"
	"time"

	"github.com/livetap/livetap/session"
)

const (
	queueLength = 1024
	// searchLength is how long one child looks for a port that has gone. A
	// fresh one then takes over, in case the MIDI system itself was restarted.
	searchLength = 2 * time.Second
	searchPause  = 200 * time.Millisecond
)

// List names the ports of every MIDI system.
func List(ctx context.Context) ([]Info, error) {
	p, err := start(ctx, request{})
	if err != nil {
		return nil, err
	}
	p.Stop(closePatience)
	return p.Ports, nil
}

// Port is a connection that outlasts unplugging. Its methods that send neither
// block nor allocate, and what a port cannot take is dropped.
type Port struct {
	request request
	first   *process
	heard   chan Note
	cues    chan cue
}

// Open connects to the port whose name has choice as a part, or offers a
// Virtual one. Keep must follow.
func Open(ctx context.Context, role Role, choice string) (*Port, error) {
	r := request{Role: role, Choice: choice}
	first, err := start(ctx, r)
	if err != nil {
		return nil, err
	}
	r.Wait = searchLength
	return &Port{request: r, first: first, heard: make(chan Note, queueLength), cues: make(chan cue, queueLength)}, nil
}

// Name is the port's full name when it was opened.
func (p *Port) Name() string { return p.first.Name }

// Keep carries the port's messages until ctx ends, and then closes it. It tells
// when the port goes and when it is back.
func (p *Port) Keep(ctx context.Context, tell func(present bool)) {
	for child := p.first; ; tell(true) {
		if p.carry(ctx, child); ctx.Err() != nil {
			return
		}
		tell(false)
		for child = nil; child == nil; child, _ = start(ctx, p.request) {
			select {
			case <-ctx.Done():
				return
			case <-time.After(searchPause):
			}
		}
		for range len(p.cues) { // they are from the time without a port
			<-p.cues
		}
	}
}

// carry returns once the child or ctx has ended, and the child is closed.
func (p *Port) carry(ctx context.Context, child *process) {
	ctx, cancel := context.WithCancel(ctx)
	var both sync.WaitGroup
	both.Go(func() {
		defer cancel()
		readCues(child.cues, func(c cue) { offer(p.heard, c.Note) })
	})
	both.Go(func() {
		for packed := new(packedCue); ; {
			select {
			case <-ctx.Done():
				return
			case c := <-p.cues:
				_ = c.write(child.Input, packed) // a child that has gone ends the reader
			}
		}
	})
	<-ctx.Done()
	child.Stop(closePatience)
	both.Wait()
}

// Heard delivers an input's notes, with the times at which they were played.
func (p *Port) Heard() <-chan Note { return p.heard }

// Play has a note sound at its time, and end soon after. Notes come in order.
func (p *Port) Play(note Note) { offer(p.cues, cue{kind: cueNote, Note: note}) }

// Conduct steers the port's clock by a run's event, which sounds at a moment.
// The clock is silent until this is called.
func (p *Port) Conduct(event session.Event, sounds time.Time) {
	c := cue{count: uint8(event.Count), Note: Note{At: sounds}}
	switch {
	case event.Kind == session.Beat:
		c.kind = cueBeat
	case event.Kind == session.Onset:
		c.kind = cueHit
	case event.Setting == session.SettingBeat:
		c.kind = cueRestart
	default:
		return
	}
	offer(p.cues, c)
}
