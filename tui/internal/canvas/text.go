package canvas

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Text draws a line of printable text and returns the column after it.
func (c *Canvas) Text(x, y int, text string, ink Ink) int {
	for text != "" {
		if text[0] < utf8.RuneSelf && (len(text) == 1 || text[1] < utf8.RuneSelf) {
			c.Set(x, y, rune(text[0]), ink)
			x, text = x+1, text[1:]
			continue
		}
		cluster, rest, width, _ := uniseg.FirstGraphemeClusterInString(text, -1)
		for i := range width {
			c.Set(x+i, y, covered, ink)
		}
		if width > 0 {
			c.Set(x, y, c.glyphOf(cluster), ink)
		}
		x, text = x+width, rest
	}
	return x
}

func (c *Canvas) glyphOf(cluster string) rune {
	if glyph, size := utf8.DecodeRuneInString(cluster); size == len(cluster) {
		return glyph
	}
	glyph, ok := c.clusters[cluster]
	if !ok {
		glyph = firstCluster + rune(len(c.clusters))
		c.clusters[cluster], c.texts[glyph] = glyph, cluster
	}
	return glyph
}

// Printable spells out, as Go would, whatever in a name the terminal would
// obey or could not show.
func (c *Canvas) Printable(name string) string {
	var out strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&out, `\x%02x`, name[0])
		case unicode.IsGraphic(r) && (c.Unicode || r < utf8.RuneSelf):
			out.WriteRune(r)
		default:
			out.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		}
		name = name[size:]
	}
	return out.String()
}

const ellipsis = "..."

// Shorten cuts the middle out of a text that is wider than width, since both
// ends of a name or a path tell the most.
func Shorten(text string, width int) string {
	excess := uniseg.StringWidth(text) - width
	if excess <= 0 {
		return text
	}
	if width <= len(ellipsis) {
		return ellipsis[:max(width, 0)]
	}
	tail := skip(text, (width-len(ellipsis))/3)
	head := text[:len(text)-len(tail)]
	tail = skip(tail, excess+len(ellipsis))
	return head + ellipsis + tail
}

// skip drops at least the given number of columns from the start of text.
func skip(text string, columns int) string {
	for text != "" && columns > 0 {
		var width int
		_, text, width, _ = uniseg.FirstGraphemeClusterInString(text, -1)
		columns -= width
	}
	return text
}

// Wrap breaks a text at spaces into lines of at most width columns.
func Wrap(text string, width int) []string {
	var lines []string
	for _, word := range strings.Fields(text) {
		if n := len(lines) - 1; n >= 0 && uniseg.StringWidth(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, Shorten(word, width))
		}
	}
	return lines
}
