package canvas

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/uniseg"
)

// emulator is a tty that obeys the sequences of an ansiPrinter, on a simulated screen.
type emulator struct {
	tcell.Tty
	t      *testing.T
	screen tcell.Screen
	x, y   int
	style  tcell.Style
}

// wired is a terminal with a tty.
type wired struct {
	tcell.Screen
	tty tcell.Tty
}

func (w wired) Tty() (tcell.Tty, bool) { return w.tty, true }

func (e *emulator) WindowSize() (size tcell.WindowSize, err error) {
	size.Width, size.Height = e.screen.Size()
	return size, nil
}

var sequence = regexp.MustCompile(`^\x1b\[([?\d;]*)([A-Za-z])`)

func (e *emulator) Write(p []byte) (int, error) {
	for text := string(p); text != ""; {
		if match := sequence.FindStringSubmatch(text); match != nil {
			e.obey(match[1], match[2])
			text = text[len(match[0]):]
			continue
		}
		glyph, rest, width, _ := uniseg.FirstGraphemeClusterInString(text, -1)
		e.screen.Put(e.x, e.y, glyph, e.style)
		e.x, text = e.x+width, rest
	}
	return len(p), nil
}

func (e *emulator) obey(parameters, command string) {
	var n []int
	for field := range strings.SplitSeq(parameters, ";") {
		number, _ := strconv.Atoi(field)
		n = append(n, number)
	}
	switch {
	case command == "H":
		e.x, e.y = n[1]-1, n[0]-1
	case command == "G":
		e.x = n[0] - 1
	case parameters+command == "2J":
		e.screen.Fill(' ', e.style)
	case command == "m":
		e.restyle(n)
	case parameters != "?2026":
		e.t.Fatalf("unknown sequence %s%s", parameters, command)
	}
}

func (e *emulator) restyle(codes []int) {
	for ; len(codes) > 0; codes = codes[1:] {
		switch codes[0] {
		case 0:
			e.style = tcell.StyleDefault
		case 1:
			e.style = e.style.Bold(true)
		case 7:
			e.style = e.style.Reverse(true)
		case 38:
			e.style, codes = e.style.Foreground(tcell.PaletteColor(codes[2])), codes[2:]
		case 48:
			e.style, codes = e.style.Background(tcell.PaletteColor(codes[2])), codes[2:]
		default:
			e.t.Fatalf("unknown attribute %d", codes[0])
		}
	}
}

func TestBothPrintersDrawTheSame(t *testing.T) {
	t.Setenv("TERM", "xterm")
	plain, want := newCanvas(t)
	_, got := newCanvas(t)
	_, bypassed := newCanvas(t)
	fast := New(wired{bypassed, &emulator{t: t, screen: got}})
	texts := []string{"tap along", "○───●", "  ", "鼓鼓x", "e\u0301", "▀▀▀"}
	for frame := range uint64(60) {
		for _, c := range []*Canvas{plain, fast} {
			// Each scene is drawn three times, a little fuller each time.
			random := rand.New(rand.NewPCG(frame/3, 1))
			if frame%7 == 0 {
				c.Wipe()
			}
			c.Begin()
			for range 100 + 20*(frame%3) {
				c.Text(10*random.IntN(8), random.IntN(c.Height), texts[random.IntN(len(texts))], Ink(random.IntN(int(firstHeat)+5)))
			}
			c.Show()
		}
		for i := range plain.Width * plain.Height {
			x, y := i%plain.Width, i/plain.Width
			gotText, gotStyle, _ := got.Get(x, y)
			if text, style, _ := want.Get(x, y); gotText != text || gotStyle != style {
				t.Fatalf("frame %d, cell %d,%d: got %q in %v, want %q in %v", frame, x, y, gotText, gotStyle, text, style)
			}
		}
	}
	if bypassed.puts > 0 {
		t.Error("the fast printer was not used")
	}
}
