// Package view turns a snapshot into a frame.
package view

import (
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui/internal/canvas"
)

// FrameLength is the time between frames.
const FrameLength = 30 * time.Millisecond

// Mode is what the user has chosen to see.
type Mode struct {
	Paused, Waves, Help bool
	Repaints            int
}

// View draws frames on one terminal.
type View struct{ canvas *canvas.Canvas }

// New makes a view.
func New(terminal tcell.Screen, _ bool) *View { return &View{canvas.New(terminal)} }

// Draw shows one frame.
func (v *View) Draw(s *realtime.Snapshot, _ Mode) {
	c := v.canvas
	c.Begin()
	c.Text(1, 0, "livetap  "+c.Printable(s.Source+"  "+s.Fault+s.Notice), canvas.Strong)
	now := c.Width * 3 / 4
	for row, kind := range []session.Kind{session.Onset, session.Tap, session.Rest, session.Key} {
		c.Set(now, 2+row, '|', canvas.Faint)
		for _, e := range s.Events {
			if x := now + int((e.At-s.Now)/FrameLength); e.Kind == kind && x > 11 {
				c.Set(x, 2+row, 'o', canvas.Plain)
			}
		}
		c.Text(1, 2+row, []string{"heard", "predicted", "silent", "you"}[row], canvas.Plain)
	}
	c.Text(1, c.Height-1, "space tap  q quit", canvas.Faint)
	c.Show()
}
