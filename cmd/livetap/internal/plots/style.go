package plots

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Colours from the palette of Okabe and Ito, which stay apart for colour-blind
// readers, and two greys.
var (
	Blue   = color.NRGBA{0, 114, 178, 255}
	Orange = color.NRGBA{213, 94, 0, 255}
	Green  = color.NRGBA{0, 158, 115, 255}
	Purple = color.NRGBA{204, 121, 167, 255}
	Grey   = color.NRGBA{110, 110, 110, 255}
	Faint  = color.NRGBA{215, 215, 215, 255}

	paper = color.White
)

const (
	smallText   = 7.5 // points
	labelText   = 8.5
	titleText   = 9.5
	headingText = 11
	margin      = 3 * vg.Millimeter
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// Text is the style of a centred label, size points high.
func Text(size vg.Length) text.Style {
	return text.Style{
		Color: color.Black, Font: sans(size), Handler: plot.DefaultTextHandler,
		XAlign: text.XCenter, YAlign: text.YCenter,
	}
}

// New is an empty plot in the common style, for a page about 7 inches wide.
func New(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font = sans(titleText)
	p.Title.Padding = 3
	p.Legend.TextStyle.Font = sans(smallText)
	p.Legend.Top = true
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans(labelText)
		axis.Label.Padding = 2
		axis.Tick.Label.Font = sans(smallText)
		axis.Tick.Length = 3
		axis.Padding = 2
	}
	return p
}

// Tiles draws rows of equally many plots with their data areas aligned. A nil
// plot leaves its place empty.
func Tiles(c draw.Canvas, rows [][]*plot.Plot) {
	if len(rows) == 0 {
		return
	}
	tiles := draw.Tiles{
		Rows: len(rows), Cols: len(rows[0]), PadX: margin, PadY: margin,
		PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin,
	}
	for i, canvases := range plot.Align(rows, tiles, c) {
		for j, canvas := range canvases {
			if p := rows[i][j]; p != nil {
				p.Draw(canvas)
			}
		}
	}
}

// Heading writes a line across the top of c and returns what is left below it.
func Heading(c draw.Canvas, line string) draw.Canvas {
	c.FillText(Text(headingText), vg.Point{X: c.Center().X, Y: c.Max.Y - margin - headingText/2}, line)
	return draw.Crop(c, 0, 0, 0, -margin-headingText)
}

// translucent is c with an opacity from 0 to 1.
func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// FillBox fills the rectangle with the opposite corners a and b.
func FillBox(c draw.Canvas, ink color.Color, a, b vg.Point) {
	c.FillPolygon(ink, []vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}})
}
