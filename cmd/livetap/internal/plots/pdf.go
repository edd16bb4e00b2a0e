package plots

import (
	"image/color"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas mends two faults of vgpdf: it garbles all text beyond ASCII, and it
// turns translucent colours grey.
type pdfCanvas struct{ *vgpdf.Canvas }

// FillString hands the text on in Windows-1252, the encoding of the embedded font.
func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, letter := range text {
		if letter == '−' {
			letter = '–'
		}
		code, ok := charmap.Windows1252.EncodeRune(letter)
		if !ok {
			code = '?'
		}
		encoded = append(encoded, code)
	}
	c.Canvas.FillString(face, at, string(encoded))
}

// SetColor hands the colour on without multiplying it by its opacity, which the
// PDF reader will do.
func (c pdfCanvas) SetColor(ink color.Color) {
	if ink != nil {
		ink = color.RGBA(color.NRGBAModel.Convert(ink).(color.NRGBA))
	}
	c.Canvas.SetColor(ink)
}
