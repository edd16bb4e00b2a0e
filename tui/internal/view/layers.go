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
		damped := false
		for i := range ticks {
			tick := &ticks[i]
			grid, beat, taps = max(grid, tick.Tatum), max(beat, tick.Tactus), max(taps, tick.Motor)
			damped = damped || tick.Suppressed
		}
		motorInk := canvas.Layer
		if x > a.line {
			motorInk = canvas.Future
		}
		v.bar(x, bands[tatum], grid*headroom, canvas.Layer)
		v.bar(x, bands[tactus], beat*headroom, canvas.Layer)
		v.bar(x, bands[motor], taps*headroom, motorInk)
		// Suppression pulls the readout below zero, where a bar shows nothing.
		if y := bands[motor].bottom(); damped && v.Empty(x, x+1, y) {
			v.Set(x, y, v.glyphs.damped, canvas.Plain)
		}
	}
}

// headroom keeps a full peak from touching the lane above.
const headroom = 0.85
