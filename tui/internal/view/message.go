package view

import (
	"fmt"
	"math"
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
		lines := v.paragraph(s.Notice)
		v.drawLines(v.layout.bands[pattern].top-len(lines), lines, canvas.Strong)
	}
}

// drawMessage says in one sentence what matters most at present.
func (v *View) drawMessage() {
	if v.live.Fault != "" {
		v.drawLines(messageRow, v.paragraph(v.live.Fault), canvas.Alarm)
		return
	}
	if text := v.news(); text != "" {
		v.Text(margin, messageRow, text, canvas.Plain)
		return
	}
	x := v.Text(margin, messageRow, "Each ", canvas.Plain)
	v.Set(x, messageRow, v.glyphs.coming, canvas.Future)
	x = v.Text(x+1, messageRow, " is a hit predicted ", canvas.Plain)
	x = v.Text(x, messageRow, milliseconds(v.live.Horizon)+" before it sounds", canvas.Future)
	x = v.Text(x, messageRow, ". If it comes, it turns ", canvas.Plain)
	v.Set(x, messageRow, v.glyphs.hit, canvas.Good)
}

// models explains each variant, in the order of the model's.
var models = [...]string{
	"The full model: waves, a memory of the hits and pretrained networks.",
	"The paper's model: readouts of the waves alone decide and time each tap.",
}

// news is empty while there is nothing to explain but the marks.
func (v *View) news() string {
	s, t := v.live, &v.tally
	switch {
	case v.mode.Paused:
		return "The view stands still while livetap goes on listening. Press p to catch up."
	case t.switchedAt > 0 && s.Now-t.switchedAt < noticeShown:
		return models[min(int(s.Status.Variant), len(models)-1)]
	case v.mode.Waves:
		return "Right: Motor's 40 by 40 waves. The lowest rows swell to hold back a tap."
	case s.Status.NoRhythm:
		return "Hearing hits, but no rhythm in them. Nothing is tapped until one comes."
	case v.demo && len(t.all.taps) == 0:
		return "Listening to a metronome, without being told its pattern or tempo."
	case s.Status.State == listening && s.HasKit:
		return "Listening for a rhythm from the MIDI kit."
	case s.Status.State == listening && s.HearsAll:
		return "Listening for a rhythm in every sudden sound: a piano or a guitar will do."
	case s.Status.State == listening:
		return "Listening for a rhythm. Drums, claps or knocks on the table will do."
	case len(t.all.taps) == 0:
		return "Hearing hits, and looking for a rhythm in them."
	case t.following.Beat && t.tapping():
		return fmt.Sprintf("You tap a beat of %.0f a minute, and are scored against that, not every hit.", 1/t.following.Period.Minutes())
	default:
		return otherTempo(s.Status.BPM, s.DemoBPM)
	}
}

// otherTempo explains a tempo that is a simple fraction or multiple of the one that the demo plays.
func otherTempo(readBPM, playedBPM float64) string {
	const longestGroup, tolerance = 8, 0.02
	if readBPM <= 0 || playedBPM <= 0 {
		return ""
	}
	for played := 1.0; played <= longestGroup; played++ {
		exact := played * readBPM / playedBPM
		read := math.Round(exact)
		if read > longestGroup || math.Abs(exact-read) > tolerance*read {
			continue
		}
		if read == played {
			return ""
		}
		text := fmt.Sprintf("%.0f BPM fits these hits too: it counts %.0f where the demo counts %.0f.", readBPM, read, played)
		switch read / played {
		case 0.5, 0.25:
			text += " > doubles it"
		case 2, 4:
			text += " < halves it"
		}
		return text
	}
	return ""
}

// paragraph fits text from outside on at most two rows.
func (v *View) paragraph(text string) []string {
	width := v.Width - 2*margin
	lines := canvas.Wrap(v.Printable(text), width)
	if len(lines) > 2 {
		lines = append(lines[:1], canvas.Shorten(strings.Join(lines[1:], " "), width))
	}
	return lines
}

// drawLines draws over what is there.
func (v *View) drawLines(y int, lines []string, ink canvas.Ink) {
	for i, line := range lines {
		for x := range v.Width {
			v.Set(x, y+i, ' ', canvas.Plain)
		}
		v.Text(margin, y+i, line, ink)
	}
}
