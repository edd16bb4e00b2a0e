package view

import (
	"strconv"
	"time"

	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// verdictShown is how long the player's latest tap is spelled out.
	verdictShown = 3 * time.Second
	// flashLength is how long the word "now" lights up when a predicted hit comes.
	flashLength = 3 * FrameLength
	// farthestAim is how far from a hit a player's tap may be and still mean it.
	farthestAim = 250 * time.Millisecond
)

// mark draws on the timeline only.
func (v *View) mark(x, y int, glyph rune, ink canvas.Ink) {
	if x >= v.axis.first && x < v.axis.end {
		v.Set(x, y, glyph, ink)
	}
}

// drawHeard shows each hit as a bar, and each one to come as its ghost.
func (v *View) drawHeard() {
	a, lane := v.axis, v.layout.bands[heard]
	v.label(lane, "heard", "", canvas.Strong)
	for _, e := range v.shown.Events {
		if e.Kind == session.Gap {
			for x := max(a.column(e.At), a.first); x <= min(a.column(e.At+e.Length), a.line); x++ {
				v.Set(x, lane.bottom(), v.glyphs.lost, canvas.Bad)
			}
		}
	}
	thickness := 1 + int(a.futureColumns())/16
	for _, tap := range v.tally.taps {
		if v.tally.verdict(tap) != awaited {
			continue
		}
		front := max(a.column(tap.At), a.line)
		for x := front; x < front+thickness; x++ {
			for y := lane.top; y <= lane.bottom(); y++ {
				v.mark(x, y, v.glyphs.ghost, canvas.Future)
			}
		}
	}
	for _, hit := range v.tally.hits {
		if x := a.column(hit.At); x >= a.first {
			level := float32(1) // a hit list may give no strengths
			if hit.Strength > 0 {
				level = 0.3 + 0.7*hit.Strength
			}
			ink := canvas.Plain
			if hit.paired {
				ink = canvas.Good
			}
			v.bar(min(x, a.line), lane, level, ink)
		}
	}
}

// drawPredicted gives each tap a thread back to the moment of its announcement,
// so that even a still picture shows how early it was known.
func (v *View) drawPredicted() {
	a, lane := v.axis, v.layout.bands[predicted]
	y := lane.top
	v.label(lane, "predicted", "", canvas.Future)
	for _, tap := range v.tally.taps {
		ink := canvas.Faint
		if v.tally.verdict(tap) == awaited {
			ink = canvas.Future
		}
		start, end := a.column(tap.Now), a.column(tap.At)
		if end <= a.line { // equal leads get equal threads, however the columns fall
			start = end - int((tap.At-tap.Now)/columnLength)
		}
		for x := max(start, a.first); x < end; x++ {
			if x != a.line {
				v.Set(x, y, v.glyphs.across, ink)
			}
		}
	}
	for _, e := range v.shown.Events {
		if e.Kind == session.Rest {
			v.mark(a.column(e.At), y, v.glyphs.rest, canvas.Layer)
		}
	}
	for _, tap := range v.tally.taps {
		switch x := a.column(tap.At); v.tally.verdict(tap) {
		case awaited:
			v.mark(x, y, v.glyphs.coming, canvas.Future)
		case met:
			v.mark(min(x, a.line), y, v.glyphs.hit, canvas.Good)
			if a.now-tap.At < flashLength {
				v.drawNow(canvas.Success)
			}
		case unmet:
			v.mark(x, y, v.glyphs.extra, canvas.Bad)
		}
	}
	for _, hit := range v.tally.hits {
		if !hit.paired {
			v.mark(min(a.column(hit.At), a.line), y, v.glyphs.missed, canvas.Bad)
		}
	}
}

func (v *View) drawPlayer() {
	a, lane, presses := v.axis, v.layout.bands[player], v.tally.presses
	y, room := lane.top, a.end-a.line-2
	v.label(lane, "you", "", canvas.Player)
	if len(presses) == 0 {
		if hint := "tap along on the space bar"; len(hint)+2 < a.line-a.first {
			v.Text(a.line-2-len(hint), y, hint, canvas.Faint)
		}
		return
	}
	for _, press := range presses {
		v.mark(min(a.column(press.At), a.line), y, v.glyphs.pointer, canvas.Player)
	}
	for _, press := range presses {
		x := a.column(press.At) + 1
		if x <= a.first || x >= a.line {
			continue
		}
		if off, ok := v.tally.offset(press.At); ok {
			if text := signed(off); v.Empty(x, x+len(text), y) {
				v.Text(x, y, text, canvas.Faint)
			}
		}
	}
	if last := presses[len(presses)-1]; a.now-last.At < verdictShown {
		text, short := "no hit near", "?"
		if off, ok := v.tally.offset(last.At); ok {
			text, short = earlyOrLate(off), signed(off)+" ms"
		}
		if len(text) > room {
			text = short
		}
		v.Text(a.line+2, y, text, canvas.Player)
	}
}

func signed(d time.Duration) string {
	ms := int(d.Round(time.Millisecond).Milliseconds())
	if ms > 0 {
		return "+" + strconv.Itoa(ms)
	}
	return strconv.Itoa(ms)
}

func earlyOrLate(d time.Duration) string {
	switch d = d.Round(time.Millisecond); {
	case d < 0:
		return milliseconds(-d) + " early"
	case d > 0:
		return milliseconds(d) + " late"
	default:
		return "on time"
	}
}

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
	entries := v.legend()
	x, y := v.axis.line+3, v.layout.bands[spectrum].bottom()+1-len(entries)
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
