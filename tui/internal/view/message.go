package view

import (
	"strings"
	"time"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/tui/internal/canvas"
)

// noticeShown is how long a hint is shown once there is a rhythm. It stays on
// the help page.
const noticeShown = 8 * time.Second

// notice remembers when the present hint first came.
type notice struct {
	text  string
	since time.Duration
}

func (n *notice) follow(s *realtime.Snapshot) {
	if s.Notice != n.text {
		*n = notice{s.Notice, s.Now}
	}
}

// drawNotice keeps a hint away from the line that explains the screen, which a
// newcomer needs in the same first seconds.
func (v *View) drawNotice() {
	if s := v.live; s.Now-v.notice.since < noticeShown || s.Status.State == listening {
		v.drawParagraph(v.layout.bands[belowSpectrum].top, s.Notice, canvas.Strong)
	}
}

// drawMessage says in one sentence what matters most at present.
func (v *View) drawMessage() {
	s := v.live
	switch {
	case s.Fault != "":
		v.drawParagraph(messageRow, s.Fault, canvas.Alarm)
	case v.mode.Paused:
		v.Text(margin, messageRow, "The view stands still while livetap goes on listening. Press p to catch up.", canvas.Plain)
	case v.mode.Waves:
		v.Text(margin, messageRow, "Right: Motor's 40 by 40 waves. The lowest rows swell to hold back a tap.", canvas.Plain)
	case v.demo && len(v.tally.taps) == 0:
		v.Text(margin, messageRow, "Listening to a metronome, without being told its pattern or tempo.", canvas.Plain)
	case s.Status.State == listening:
		v.Text(margin, messageRow, "Listening for a rhythm. Drums, claps or knocks on the table will do.", canvas.Plain)
	case len(v.tally.taps) == 0:
		v.Text(margin, messageRow, "Hearing hits, and looking for a rhythm in them.", canvas.Plain)
	default:
		x := v.Text(margin, messageRow, "Each ", canvas.Plain)
		v.Set(x, messageRow, v.glyphs.coming, canvas.Future)
		x = v.Text(x+1, messageRow, " is a hit predicted ", canvas.Plain)
		x = v.Text(x, messageRow, milliseconds(s.Horizon)+" before it sounds", canvas.Future)
		x = v.Text(x, messageRow, ". If it comes, it turns ", canvas.Plain)
		v.Set(x, messageRow, v.glyphs.hit, canvas.Good)
	}
}

// drawParagraph draws text from outside on at most two rows, over what is there.
func (v *View) drawParagraph(y int, text string, ink canvas.Ink) {
	width := v.Width - 2*margin
	lines := canvas.Wrap(v.Printable(text), width)
	if len(lines) > 2 {
		lines = append(lines[:1], canvas.Shorten(strings.Join(lines[1:], " "), width))
	}
	for i, line := range lines {
		for x := range v.Width {
			v.Set(x, y+i, ' ', canvas.Plain)
		}
		v.Text(margin, y+i, line, ink)
	}
}
