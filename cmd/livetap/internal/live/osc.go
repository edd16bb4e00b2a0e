package live

import (
	"context"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/osc"
	"github.com/livetap/livetap/session"
)

type oscOutput struct {
	optional
	address string
	sender  *osc.Sender
}

// OSC sends events over UDP to address, which is HOST:PORT.
func OSC(address string) Output { return &oscOutput{address: address} }

func (o *oscOutput) open(_ context.Context, h *host, _ *session.Header) (err error) {
	o.sender, err = osc.Dial(o.address, func(work func()) { h.workers.start(work) })
	return err
}

func (o *oscOutput) send(event session.Event, sounds time.Time) { o.sender.Send(event, sounds) }

func (o *oscOutput) finish(context.Context, *Result) error { return o.sender.Close() }
