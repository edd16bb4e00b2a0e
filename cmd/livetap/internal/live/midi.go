package live

import (
	"context"
	"fmt"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/midi"
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/session"
)

// MIDI names a run's ports, each by a part of its name or as midi.Virtual.
// Those that are empty are not used.
type MIDI struct {
	In, Out, Clock string
	Lead           time.Duration // how early the notes go out
	TapNote        int           // of the pad that is the player's; zero for none

	echoes midi.Echoes // guarded by the feed's lock
	// connect is nil for the real ports.
	connect func(context.Context, midi.Role, string) (midiPort, error)
}

// midiPort is a *midi.Port.
type midiPort interface {
	Name() string
	Keep(ctx context.Context, tell func(present bool))
	Heard() <-chan midi.Note
	Play(midi.Note)
	Conduct(event session.Event, sounds time.Time)
}

// openPort keeps a port until ctx ends, and tells the user, and onChange, when
// it goes and returns.
func (m *MIDI) openPort(ctx context.Context, h *host, role midi.Role, choice string, onChange func(present bool)) (port midiPort, err error) {
	if m.connect != nil {
		port, err = m.connect(ctx, role, choice)
	} else {
		port, err = midi.Open(ctx, role, choice)
	}
	if err != nil {
		return nil, err
	}
	fault := topic{name: string(role)}
	h.workers.start(func() {
		port.Keep(ctx, func(present bool) {
			if onChange(present); present {
				h.messages.set(fault, "")
				h.messages.say(fmt.Sprintf("The MIDI port %q is back.", port.Name()))
			} else {
				h.messages.set(fault, fmt.Sprintf("The MIDI port %q has gone. Waiting for it to come back.", port.Name()))
			}
		})
	})
	return port, nil
}

// Outputs are the notes and the clock. They share a port that both name, since
// Windows opens none twice.
func (m *MIDI) Outputs() (outputs []Output) {
	if m.Out != "" {
		outputs = append(outputs, &midiOutput{ports: m, role: midi.Out, choice: m.Out, clock: m.Clock == m.Out})
	}
	if m.Clock != "" && m.Clock != m.Out {
		outputs = append(outputs, &midiOutput{ports: m, role: midi.Clock, choice: m.Clock, clock: true})
	}
	return outputs
}

type midiOutput struct {
	optional
	ports  *MIDI
	role   midi.Role
	choice string
	clock  bool
	port   midiPort
}

func (o *midiOutput) open(ctx context.Context, h *host, _ *session.Header) (err error) {
	o.port, err = o.ports.openPort(ctx, h, o.role, o.choice, func(bool) {})
	return err
}

func (o *midiOutput) send(event session.Event, sounds time.Time) {
	if o.clock {
		o.port.Conduct(event, sounds)
	}
	if o.role != midi.Out || event.Kind != session.Tap {
		return
	}
	drums := event.Drums
	if drums == 0 { // the input does not tell them apart
		drums = drums.With(session.Snare)
	}
	const softest, loudest = 48, 120 // a doubtful tap is played softly
	velocity := uint8(softest + (loudest-softest)*min(max(event.Confidence, 0), 1))
	for which := range drums.All() {
		note := midi.Note{At: sounds.Add(-o.ports.Lead), Channel: smf.DrumChannel, Key: drum.Note(which), Velocity: velocity}
		o.port.Play(o.ports.echoes.Mark(note))
	}
}
