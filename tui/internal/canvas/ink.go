package canvas

import "github.com/gdamore/tcell/v2"

// Ink is what a cell is drawn with. It names a role; the terminal's abilities
// decide the colour.
type Ink uint8

// The inks. Those before Banner leave the background alone.
const (
	Plain Ink = iota
	Strong
	Faint
	Future // what is predicted and has not happened
	Good
	Bad
	Player
	Layer
	Beta
	Banner // something to notice
	Alarm  // something wrong
	firstHeat
)

// HeatLevels is the number of shades in a heat map, from trough to crest.
const HeatLevels = 9

// heatColours run from light blue through near black to yellow.
var heatColours = [HeatLevels]int{117, 32, 25, 17, 233, 52, 130, 208, 221}

// Heat is the ink of an upper half block that shows two levels of a heat map.
// It needs a canvas with ManyColours.
func Heat(upper, lower int) Ink { return firstHeat + Ink(upper*HeatLevels+lower) }

type palette [firstHeat + HeatLevels*HeatLevels]tcell.Style

// newPalette keeps the terminal's own background and uses middle tones, which
// can be read on both white and black.
func newPalette(colours int) *palette {
	var p palette
	plain := tcell.StyleDefault
	tone := func(of256 int, of8 tcell.Color) tcell.Style {
		switch {
		case colours >= 256:
			return plain.Foreground(tcell.PaletteColor(of256))
		case colours >= 8:
			return plain.Foreground(of8)
		default:
			return plain
		}
	}
	p[Strong] = plain.Bold(true)
	p[Faint] = tone(244, tcell.ColorDefault).Dim(colours < 256)
	p[Future] = tone(172, tcell.ColorOlive).Bold(true)
	p[Good] = tone(35, tcell.ColorGreen)
	p[Bad] = tone(167, tcell.ColorMaroon).Bold(true)
	p[Player] = tone(169, tcell.ColorPurple)
	p[Layer] = tone(31, tcell.ColorTeal)
	p[Beta] = tone(98, tcell.ColorPurple)
	p[Banner] = plain.Reverse(true)
	p[Alarm] = p[Bad].Reverse(true)
	for upper, above := range heatColours {
		for lower, below := range heatColours {
			p[Heat(upper, lower)] = plain.Foreground(tcell.PaletteColor(above)).Background(tcell.PaletteColor(below))
		}
	}
	return &p
}
