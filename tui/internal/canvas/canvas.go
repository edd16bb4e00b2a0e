// Package canvas is a grid of cells that passes only its changes on to tcell,
// whose cost for each cell would otherwise be most of the program's.
package canvas

import (
	"os"
	"strings"
	"unicode/utf8"

	"github.com/gdamore/tcell/v2"
)

// cell packs a glyph and its ink, so that comparing frames is quick.
type cell uint32

const (
	glyphBits      = 24
	blank     cell = ' '

	// Glyphs beyond Unicode: the right half of a wide one, then the clusters of
	// several runes that have been seen.
	covered      rune = utf8.MaxRune + 1
	firstCluster rune = covered + 1
)

func (c cell) glyph() rune { return rune(c & (1<<glyphBits - 1)) }
func (c cell) ink() Ink    { return Ink(c >> glyphBits) }

// maxIdleFrames is how many unchanged frames in a row are kept from tcell,
// which must now and then look for a change of size that no signal told of.
const maxIdleFrames = 8

// Canvas is one frame in the making.
type Canvas struct {
	Width, Height int
	Unicode       bool // false where only ASCII can be shown
	ManyColours   bool

	terminal     tcell.Screen
	palette      *palette
	cells, shown []cell
	texts        map[rune]string // what tcell is given for each glyph
	clusters     map[string]rune
	wiped        bool
	idleFrames   int
}

// New makes a canvas that suits the terminal.
func New(terminal tcell.Screen) *Canvas {
	charset := strings.ReplaceAll(terminal.CharacterSet(), "-", "")
	return &Canvas{
		// The fonts of the Linux console have no eighth blocks.
		Unicode:     strings.EqualFold(charset, "utf8") && os.Getenv("TERM") != "linux",
		ManyColours: terminal.Colors() >= 256,
		terminal:    terminal,
		palette:     newPalette(terminal.Colors()),
		texts:       map[rune]string{},
		clusters:    map[string]rune{},
	}
}

// Begin starts an empty frame of the terminal's present size.
func (c *Canvas) Begin() {
	if width, height := c.terminal.Size(); width != c.Width || height != c.Height {
		c.Width, c.Height = width, height
		c.cells, c.shown = make([]cell, width*height), make([]cell, width*height)
	}
	for i := range c.cells {
		c.cells[i] = blank
	}
}

// Wipe makes the next Show clear the terminal and draw every cell.
func (c *Canvas) Wipe() {
	clear(c.shown)
	c.wiped = true
}

// Set draws a glyph that is one cell wide. Outside the canvas it does nothing.
func (c *Canvas) Set(x, y int, glyph rune, ink Ink) {
	if x < 0 || x >= c.Width || y < 0 || y >= c.Height {
		return
	}
	if glyph == ' ' && ink < Banner {
		ink = Plain
	}
	c.cells[y*c.Width+x] = cell(glyph) | cell(ink)<<glyphBits
}

// Empty reports whether the cells from x0 up to x1 of a row are all blank.
func (c *Canvas) Empty(x0, x1, y int) bool {
	if x0 < 0 || x1 > c.Width || y < 0 || y >= c.Height {
		return false
	}
	for _, cell := range c.cells[y*c.Width+x0 : y*c.Width+x1] {
		if cell != blank {
			return false
		}
	}
	return true
}

// Show puts the frame on the terminal.
func (c *Canvas) Show() {
	changed := false
	pen := Plain
	for i, cell := range c.cells {
		if cell == c.shown[i] {
			continue
		}
		c.shown[i], changed = cell, true
		// A blank looks the same in any ink without a background, and a change
		// of ink costs more than a glyph.
		if cell != blank || pen >= Banner {
			pen = cell.ink()
		}
		if cell.glyph() != covered {
			c.terminal.Put(i%c.Width, i/c.Width, c.text(cell.glyph()), c.palette[pen])
		}
	}
	switch {
	case c.wiped:
		c.terminal.Sync()
	case changed || c.idleFrames >= maxIdleFrames:
		c.terminal.Show()
	default:
		c.idleFrames++
		return
	}
	c.wiped, c.idleFrames = false, 0
}

func (c *Canvas) text(glyph rune) string {
	text, ok := c.texts[glyph]
	if !ok {
		text = string(glyph)
		c.texts[glyph] = text
	}
	return text
}
