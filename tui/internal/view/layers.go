package view

import "github.com/livetap/livetap/tui/internal/canvas"

// drawLayers draws each readout at the moment that it speaks of, so the
// readouts reach into the future.
func (v *View) drawLayers() {
	a, bands, trace := v.axis, &v.layout.bands, v.shown.Trace
	v.label(bands[tatum], "Tatum", "grid", canvas.Plain)
	v.label(bands[tactus], "Tactus", "beat", canvas.Plain)
	v.label(bands[motor], "Motor", "taps", canvas.Plain)
	if len(trace) == 0 {
		return
	}
	latest := trace[len(trace)-1].Ahead
	for x := a.first; x < a.end; x++ {
		if x == a.line {
			continue
		}
		from, to := a.span(x)
		ticks := ticksIn(trace, latest, from, to)
		var grid, beat, taps float32
		damped := 0
		for i := range ticks {
			tick := &ticks[i]
			grid, beat, taps = max(grid, tick.Tatum), max(beat, tick.Tactus), max(taps, tick.Motor)
			if tick.Suppressed {
				damped++
			}
		}
		ink, motorInk := canvas.Layer, canvas.Layer
		if x > a.line {
			motorInk = canvas.Future
		}
		v.bar(x, bands[tatum], grid*headroom, ink)
		v.bar(x, bands[tactus], beat*headroom, ink)
		v.bar(x, bands[motor], taps*headroom, motorInk)
		if y := bands[motor].top; 2*damped > len(ticks) && v.Empty(x, x+1, y) {
			v.Set(x, y, v.glyphs.damped, canvas.Faint)
		}
	}
}

// headroom keeps a full peak from touching the lane above.
const headroom = 0.85
