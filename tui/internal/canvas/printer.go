package canvas

import (
	"strconv"

	"github.com/gdamore/tcell/v2"
)

// printer takes the cells that differ from the last frame, in reading order.
type printer interface {
	// wipe blanks the terminal, whatever is on it.
	wipe(width, height int)
	put(x, y int, text string, ink Ink)
	// show ends a frame, and lets tcell notice a change of size that no signal told of.
	show()
}

// cellPrinter leaves drawing to tcell, which knows every terminal.
type cellPrinter struct {
	terminal tcell.Screen
	styles   [inkCount]tcell.Style
	wiped    bool
}

func newCellPrinter(terminal tcell.Screen, looks *palette) *cellPrinter {
	p := &cellPrinter{terminal: terminal}
	for ink, look := range looks {
		p.styles[ink] = look.style()
	}
	return p
}

func (p *cellPrinter) wipe(int, int) {
	p.terminal.Clear()
	p.wiped = true
}

func (p *cellPrinter) put(x, y int, text string, ink Ink) { p.terminal.Put(x, y, text, p.styles[ink]) }

func (p *cellPrinter) show() {
	if p.wiped {
		p.terminal.Sync()
	} else {
		p.terminal.Show()
	}
	p.wiped = false
}

// A terminal that knows these two shows what is between them all at once.
const (
	beginFrame = "\x1b[?2026h"
	endFrame   = "\x1b[0m\x1b[?2026l"
)

// ansiPrinter is cellPrinter's fast twin, for terminals with UTF-8 and 256
// colours, which all take the same sequences. It locks tcell's cells and writes
// to tcell's tty. tcell would visit every cell and interpret a terminfo program
// for each move and colour, at several times the cost of the model.
type ansiPrinter struct {
	terminal tcell.Screen
	tty      tcell.Tty
	escapes  [inkCount]string

	frame []byte
	x, y  int // of the cursor
	pen   Ink
}

func newANSIPrinter(terminal tcell.Screen, tty tcell.Tty, looks *palette) *ansiPrinter {
	p := &ansiPrinter{terminal: terminal, tty: tty}
	for ink, look := range looks {
		p.escapes[ink] = look.escape()
	}
	p.startFrame()
	return p
}

func (p *ansiPrinter) startFrame() {
	p.frame, p.y, p.pen = append(p.frame[:0], beginFrame...), -1, Plain
}

func (p *ansiPrinter) wipe(width, height int) {
	p.terminal.LockRegion(0, 0, width, height, true)
	p.frame = append(p.frame, "\x1b[0m\x1b[2J"...)
}

func (p *ansiPrinter) put(x, y int, text string, ink Ink) {
	switch {
	case y != p.y:
		p.frame = strconv.AppendInt(append(p.frame, "\x1b["...), int64(y+1), 10)
		p.frame = append(strconv.AppendInt(append(p.frame, ';'), int64(x+1), 10), 'H')
	case x != p.x: // also after a wide glyph, whose width terminals disagree on
		p.frame = append(strconv.AppendInt(append(p.frame, "\x1b["...), int64(x+1), 10), 'G')
	}
	if ink != p.pen {
		p.frame = append(p.frame, p.escapes[ink]...)
	}
	p.frame = append(p.frame, text...)
	p.x, p.y, p.pen = x+1, y, ink
}

func (p *ansiPrinter) show() {
	if len(p.frame) > len(beginFrame) {
		p.frame = append(p.frame, endFrame...)
		_, _ = p.tty.Write(p.frame) // tcell's reader reports a terminal that has gone
		p.startFrame()
	}
	width, height := p.terminal.Size()
	if size, err := p.tty.WindowSize(); err == nil && (size.Width != width || size.Height != height) {
		p.terminal.Show()
	}
}
