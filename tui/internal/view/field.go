package view

import (
	"math"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// scaleDecay lets the heat map's range shrink by half in about two seconds,
	// so that a wave is seen to die away.
	scaleDecay = 0.99
	// leastScale keeps the reservoir's own noise dark.
	leastScale = 0.01
	// crestFactor sets the brightest shade against the typical wave. Going by
	// the highest would leave all but a few units dark.
	crestFactor = 2.5
)

// rootMeanSquare is zero for a field that is not finite.
func rootMeanSquare(field *realtime.Field) float32 {
	var sum float32
	for row := range field {
		for _, pressure := range &field[row] {
			sum += pressure * pressure
		}
	}
	if sum <= math.MaxFloat32 {
		return float32(math.Sqrt(float64(sum))) / float32(fieldSide)
	}
	return 0
}

// drawField draws the Motor layer's pressure. A cell is twice as tall as wide,
// so it shows two rows of the grid, or one when zoomed.
func (v *View) drawField() {
	field, l := &v.shown.Field, &v.layout
	if !v.mode.Paused {
		v.fieldScale *= scaleDecay
	}
	v.fieldScale = max(v.fieldScale, crestFactor*rootMeanSquare(field), leastScale)
	level := func(pressure float32) int { return quantise(0.5+0.5*pressure/v.fieldScale, canvas.HeatLevels-1) }
	for y := range l.field.rows {
		upper, lower := &field[2*y/l.fieldZoom], &field[(2*y+1)/l.fieldZoom]
		for x := range fieldSide * l.fieldZoom {
			above, below := upper[x/l.fieldZoom], lower[x/l.fieldZoom]
			var glyph rune
			var ink canvas.Ink
			switch mean := (above + below) / 2; {
			case v.ManyColours && v.Unicode:
				glyph, ink = '▀', canvas.Heat(level(above), level(below))
			case mean < 0:
				glyph, ink = v.glyphs.waves[level(mean)], canvas.Layer
			default:
				glyph, ink = v.glyphs.waves[level(mean)], canvas.Future
			}
			v.Set(l.timelineEnd+margin+x, l.field.top+y, glyph, ink)
		}
	}
}
