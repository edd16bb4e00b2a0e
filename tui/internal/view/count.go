package view

import (
	"strconv"
	"time"

	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// longestBeat is how long a count stays lit if no other follows.
	longestBeat = 2 * time.Second
	pastThePeak = 2 * columnLength
)

// drawCounts writes each beat's place in its bar after its peak in the Tactus
// lane, and lights the present one in the corner of the ruler.
func (v *View) drawCounts() {
	a, y := v.axis, v.layout.bands[tactus].top
	present := 0
	for i := range v.shown.Events {
		e := &v.shown.Events[i]
		if e.Kind != session.Beat {
			continue
		}
		if e.At <= a.now && a.now-e.At < longestBeat {
			present = e.Count
		}
		if e.Count > 0 {
			v.mark(a.column(e.At+pastThePeak), y, rune('0'+e.Count%10), either(e.Count == 1, canvas.Strong, canvas.Faint))
		}
	}
	x, y, meter := margin, v.layout.bands[ruler].top, min(v.shown.Status.Meter, labelWidth/2)
	if meter > 0 && x+len("bar ")+2*meter <= labelWidth {
		x = v.Text(x, y, "bar ", canvas.Faint)
	}
	for count := 1; count <= meter; count++ {
		x = v.Text(x, y, strconv.Itoa(count), either(count == present, canvas.Banner, canvas.Faint)) + 1
	}
}
