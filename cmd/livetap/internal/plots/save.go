// Package plots draws figures with gonum/plot: a common style, the file
// formats, and the figure of one session.
package plots

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const dotsPerInch = 200

// Format is a kind of picture file, named by its extension.
type Format string

// The formats.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
	PDF Format = ".pdf"
)

// FormatOf tells the format that path asks for.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(filepath.Ext(path)))
	if format != PNG && format != SVG && format != PDF {
		return "", fmt.Errorf("cannot tell the kind of picture from %q: end the name with .png, .svg or .pdf", path)
	}
	return format, nil
}

// Render returns the file that holds what paint draws on a white page.
func Render(format Format, width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	var canvas vg.CanvasWriterTo
	switch format {
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	case SVG:
		canvas = vgsvg.New(width, height)
	case PDF:
		canvas = pdfCanvas{vgpdf.New(width, height)}
	default:
		return nil, fmt.Errorf("%q is no picture format", format)
	}
	page := draw.New(canvas)
	page.SetColor(paper)
	page.Fill(page.Path())
	paint(page)
	var file bytes.Buffer
	_, err := canvas.WriteTo(&file)
	if format == SVG {
		// An SVG names its font. Arial has the same widths, and is where Liberation is not.
		const family = "font-family:Liberation Sans"
		return bytes.ReplaceAll(file.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), err
	}
	return file.Bytes(), err
}

// Save renders in the format of path's extension, replacing any file there.
func Save(path string, width, height vg.Length, paint func(draw.Canvas)) error {
	format, err := FormatOf(path)
	if err != nil {
		return err
	}
	file, err := Render(format, width, height, paint)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, file, 0o666)
}
