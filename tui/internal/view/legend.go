package view

import "github.com/livetap/livetap/tui/internal/canvas"

type legendEntry struct {
	glyph        rune
	ink          canvas.Ink
	name, detail string
}

func (v *View) legend() [5]legendEntry {
	g := v.glyphs
	return [...]legendEntry{
		{g.coming, canvas.Future, "predicted", "and still to come"},
		{g.hit, canvas.Good, "hit", "came as predicted"},
		{g.missed, canvas.Bad, "missed", "came unforeseen"},
		{g.extra, canvas.Bad, "extra", "never came"},
		{g.rest, canvas.Layer, "silence", "a tap held back"},
	}
}

// drawLegend uses the corner that beta activity, having no future, leaves free.
func (v *View) drawLegend() {
	all, bands := v.legend(), &v.layout.bands
	entries := all[:min(len(all), bands[spectrum].bottom()+1-bands[beta].top)]
	x, y := v.axis.line+3, bands[spectrum].bottom()+1-len(entries)
	room := v.axis.end - x
	if room < len("o predicted") {
		return
	}
	for i, entry := range entries {
		v.Set(x, y+i, entry.glyph, entry.ink)
		v.Text(x+2, y+i, entry.name, canvas.Plain)
		if room >= len("o predicted came as predicted") {
			v.Text(x+len("o predicted "), y+i, entry.detail, canvas.Faint)
		}
	}
}
