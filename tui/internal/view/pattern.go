package view

import (
	"strconv"

	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	widestStep   = 6
	numberedStep = 3 // the narrowest step with room for a percentage
)

// drawPattern shows the learned cycle: a bar and a percentage for the chance
// of a hit at each step, and a pointer at the step that sounds now.
func (v *View) drawPattern() {
	status, bars, y := &v.shown.Status, v.layout.bands[pattern], v.layout.bands[playhead].top
	v.label(bars, "pattern", "", canvas.Plain)
	steps := status.Steps[:min(max(status.StepCount, 0), len(status.Steps))]
	if len(steps) == 0 {
		v.Text(labelWidth, bars.bottom(), "not known yet", canvas.Faint)
		return
	}
	end := v.layout.end(bars.top)
	width := min(max((end-labelWidth)/len(steps), 1), widestStep)
	if width >= numberedStep {
		v.Text(margin, y, "chance %", canvas.Faint)
	}
	// Beside the waves a long pattern may not fit: keep the playhead in sight.
	first := min(max(status.Playhead-(end-labelWidth)/width+1, 0), len(steps))
	for i, chance := range steps[first:] {
		x := labelWidth + i*width
		if x+width > end {
			break
		}
		barInk, numberInk, sounding := canvas.Layer, canvas.Faint, first+i == status.Playhead
		if sounding {
			barInk, numberInk = canvas.Plain, canvas.Strong
			v.Set(x, y, v.glyphs.pointer, canvas.Strong)
		}
		if width >= numberedStep {
			x++ // past the pointer's column
			v.Text(x, y, strconv.Itoa(min(quantise(chance, 100), 99)), numberInk)
		}
		for dx := range max(width-2, width/2+width%2) {
			v.bar(x+dx, bars, max(chance, 1/float32(8*bars.rows)), barInk)
		}
	}
}
