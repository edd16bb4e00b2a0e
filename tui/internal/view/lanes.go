package view

import (
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui/internal/canvas"
)

// flashLength is how long the word "now" lights up when a predicted hit comes.
const flashLength = 3 * FrameLength

// topDown is the order of the drums in notation.
var topDown = [drum.Kinds]drum.Kind{drum.Cymbal, drum.Snare, drum.Kick}

// chooseLanes gives each drum its own lanes once several are heard, and keeps
// the choice through a silence.
func (v *View) chooseLanes() {
	heard := 0
	for range v.shown.Status.Drums.All() {
		heard++
	}
	if heard > 0 || v.shown.Status.State != listening {
		v.kit = heard > 1
	}
}

// drawLanes draws what was heard above what was predicted, for all hits or for each drum.
func (v *View) drawLanes() {
	for _, tap := range v.tally.all.taps {
		if tap.verdict == met && v.axis.now-tap.At < flashLength {
			v.drawNow(canvas.Success)
		}
	}
	if !v.kit {
		heard, predicted := v.layout.lane(0, 1)
		v.label(heard, "heard", "", canvas.Strong)
		v.label(predicted, "predicted", "", canvas.Future)
		v.drawHeard(heard, &v.tally.all)
		v.drawPredicted(predicted.top, &v.tally.all)
		return
	}
	for i, d := range topDown {
		heard, predicted := v.layout.lane(i, len(topDown))
		v.label(heard, d.String(), "heard", canvas.Strong)
		v.label(predicted, "   predicted", "", canvas.Future)
		if d == drum.Snare { // the middle lane
			for _, at := range v.tally.unsorted {
				v.mark(v.axis.column(at), heard.bottom(), v.glyphs.unsorted, canvas.Faint)
			}
		}
		v.drawHeard(heard, &v.tally.drums[d])
		v.drawPredicted(predicted.top, &v.tally.drums[d])
	}
}

// mark draws on the timeline only.
func (v *View) mark(x, y int, glyph rune, ink canvas.Ink) {
	if x >= v.axis.first && x < v.axis.end {
		v.Set(x, y, glyph, ink)
	}
}

// drawHeard shows each hit as a bar, and each one to come as its ghost.
func (v *View) drawHeard(lane band, t *track) {
	a := v.axis
	for _, e := range v.shown.Events {
		if e.Kind == session.Gap {
			for x := max(a.column(e.At), a.first); x <= min(a.column(e.At+e.Length), a.line); x++ {
				v.Set(x, lane.bottom(), v.glyphs.lost, canvas.Bad)
			}
		}
	}
	thickness := 1 + int(a.futureColumns())/16
	for _, tap := range t.taps {
		if tap.verdict != awaited {
			continue
		}
		front := max(a.column(tap.At), a.line)
		for x := front; x < front+thickness; x++ {
			for y := lane.top; y <= lane.bottom(); y++ {
				v.mark(x, y, v.glyphs.ghost, canvas.Future)
			}
		}
	}
	for _, hit := range t.hits {
		level := float32(1) // a hit list may give no strengths
		if hit.Strength > 0 {
			level = 0.3 + 0.7*hit.Strength
		}
		switch x := min(a.column(hit.At), a.line); {
		case x < a.first:
		case hit.doubtful:
			for up := range max(1, quantise(level, lane.rows)) {
				v.Set(x, lane.bottom()-up, v.glyphs.doubtful, canvas.Faint)
			}
		case hit.foreseen:
			v.bar(x, lane, level, canvas.Good)
		default:
			v.bar(x, lane, level, canvas.Plain)
		}
	}
}

// drawPredicted gives each tap a thread back to the moment of its announcement,
// so that even a still picture shows how early it was known.
func (v *View) drawPredicted(y int, t *track) {
	a := v.axis
	for _, tap := range t.taps {
		start, end := a.column(tap.Now), a.column(tap.At)
		if end <= a.line { // equal leads get equal threads, however the columns fall
			start = end - int((tap.At-tap.Now)/columnLength)
		}
		for x := max(start, a.first); x < end; x++ {
			if x != a.line {
				v.Set(x, y, v.glyphs.across, either(tap.verdict == awaited, canvas.Future, canvas.Faint))
			}
		}
	}
	for _, e := range v.shown.Events {
		if e.Kind == session.Rest {
			v.mark(a.column(e.At), y, v.glyphs.rest, canvas.Layer)
		}
	}
	for _, tap := range t.taps {
		switch x := a.column(tap.At); tap.verdict {
		case awaited:
			v.mark(x, y, v.glyphs.coming, canvas.Future)
		case met:
			v.mark(min(x, a.line), y, v.glyphs.hit, canvas.Good)
		case unmet:
			v.mark(x, y, v.glyphs.extra, canvas.Bad)
		}
	}
	for _, hit := range t.hits {
		if !hit.foreseen {
			v.mark(min(a.column(hit.At), a.line), y, v.glyphs.missed, either(hit.doubtful, canvas.Faint, canvas.Bad))
		}
	}
}
