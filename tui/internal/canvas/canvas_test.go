package canvas

import (
	"slices"
	"testing"

	"github.com/gdamore/tcell/v2"
)

// counting notes how many cells reach tcell.
type counting struct {
	tcell.Screen
	puts int
}

func (c *counting) Put(x, y int, text string, style tcell.Style) (string, int) {
	c.puts++
	return c.Screen.Put(x, y, text, style)
}

func newCanvas(t *testing.T) (*Canvas, *counting) {
	t.Helper()
	terminal := &counting{Screen: tcell.NewSimulationScreen("UTF-8")}
	if err := terminal.Init(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(terminal.Fini)
	return New(terminal), terminal
}

func TestOnlyChangesReachTheTerminal(t *testing.T) {
	c, terminal := newCanvas(t)
	puts := func(text string) int {
		terminal.puts = 0
		c.Begin()
		c.Text(3, 3, text, Good)
		c.Show()
		return terminal.puts
	}
	got := []int{puts("tap"), puts("tap"), puts("tip"), puts("t")}
	c.Wipe()
	got = append(got, puts("t"))
	if !slices.Equal(got, []int{3, 0, 1, 2, 1}) {
		t.Errorf("cells written in each frame: %v", got)
	}
}

func TestBlankTakesNoBackgroundFromItsNeighbour(t *testing.T) {
	c, terminal := newCanvas(t)
	c.Begin()
	c.Text(0, 0, "!!", Alarm)
	c.Show()
	c.Begin()
	c.Text(0, 0, "?", Alarm)
	c.Show()
	if _, style, _ := terminal.Get(1, 0); style != tcell.StyleDefault {
		t.Errorf("the blank has style %v", style)
	}
}

func TestWideAndCombinedLetters(t *testing.T) {
	c, terminal := newCanvas(t)
	c.Begin()
	end := c.Text(0, 0, "鼓e\u0301x", Plain)
	c.Show()
	for x, want := range map[int]string{0: "鼓", 2: "e\u0301", 3: "x"} {
		if got, _, _ := terminal.Get(x, 0); got != want || end != 4 {
			t.Errorf("column %d of %d has %q, want %q of 4", x, end, got, want)
		}
	}
}

func TestShorten(t *testing.T) {
	for width, want := range map[int]string{-1: "", 2: "..", 9: "01...6789", 10: "0123456789"} {
		if got := Shorten("0123456789", width); got != want {
			t.Errorf("to %d columns: got %q, want %q", width, got, want)
		}
	}
}
