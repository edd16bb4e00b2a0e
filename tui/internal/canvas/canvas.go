// Package canvas is a grid of cells that passes only its changes on to the
// terminal.
package canvas

import (
	"os"
	"slices"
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

// Canvas is one frame in the making.
type Canvas struct {
	Width, Height int
	Unicode       bool // false where only ASCII can be shown
	ManyColours   bool

	terminal            tcell.Screen
	printer             printer
	empty, cells, shown []cell
	texts               map[rune]string // what is printed for each glyph
	clusters            map[string]rune
	stale               bool // the terminal may hold something other than shown
}

// New makes a canvas that suits the terminal.
func New(terminal tcell.Screen) *Canvas {
	charset := strings.ReplaceAll(terminal.CharacterSet(), "-", "")
	c := &Canvas{
		// The fonts of the Linux console have no eighth blocks.
		Unicode:     strings.EqualFold(charset, "utf8") && os.Getenv("TERM") != "linux",
		ManyColours: terminal.Colors() >= 256,
		terminal:    terminal,
		texts:       map[rune]string{},
		clusters:    map[string]rune{},
	}
	looks := newPalette(terminal.Colors())
	if tty, ok := terminal.Tty(); ok && c.Unicode && c.ManyColours {
		c.printer = newANSIPrinter(terminal, tty, looks)
	} else {
		c.printer = newCellPrinter(terminal, looks)
	}
	return c
}

// Begin starts an empty frame of the terminal's present size.
func (c *Canvas) Begin() {
	if width, height := c.terminal.Size(); width != c.Width || height != c.Height {
		c.Width, c.Height, c.stale = width, height, true
		c.empty = slices.Repeat([]cell{blank}, width*height)
		c.cells, c.shown = slices.Clone(c.empty), slices.Clone(c.empty)
	}
	copy(c.cells, c.empty)
}

// Wipe makes the next Show clear the terminal and draw everything.
func (c *Canvas) Wipe() { c.stale = true }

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
	if c.stale {
		c.printer.wipe(c.Width, c.Height)
		copy(c.shown, c.empty)
		c.stale = false
	}
	pen := Plain
	for i, cell := range c.cells {
		if cell == c.shown[i] {
			continue
		}
		c.shown[i] = cell
		// A blank looks the same in any ink without a background, and a change
		// of ink costs more than a glyph.
		if cell != blank || pen >= Banner {
			pen = cell.ink()
		}
		if cell.glyph() != covered {
			c.printer.put(i%c.Width, i/c.Width, c.text(cell.glyph()), pen)
		}
	}
	c.printer.show()
}

func (c *Canvas) text(glyph rune) string {
	text, ok := c.texts[glyph]
	if !ok {
		text = string(glyph)
		c.texts[glyph] = text
	}
	return text
}
