package view

import (
	"fmt"
	"strconv"

	"github.com/livetap/livetap/tui/internal/canvas"
)

const keyGap = 2

// keyHint is a key as shown in place, with its setting, and on the help page.
type keyHint struct{ key, does, setting, help string }

// keyHints lists the keys. Those that do nothing here have no key.
func (v *View) keyHints() [14]keyHint {
	s := v.live
	steps := either(s.Sensitivity > 0, " +", " ") + strconv.Itoa(s.Sensitivity)
	return [...]keyHint{
		{"space", "tap", "", "tap along and be scored"},
		{either(v.demo, "n", ""), "next", "", "next pattern or groove"},
		{either(v.demo, v.glyphs.arrows, ""), "tempo", "", "tempo up or down"},
		{"c", "click", either(s.Click, " on", " off"), "click on each predicted tap"},
		{either(s.HasSound || s.HasKit, "+ -", ""), "sensitivity", steps, "hear softer or only louder hits"},
		{"< >", "half/double", "", "halve or double the tempo it reads"},
		{"1", "the one", "", "this beat starts the bar"},
		{"m", "model", "", "switch model: full or waves"},
		{"r", "relearn", "", "forget the rhythm and relearn"},
		{"f", either(s.Frozen, "unfreeze", "freeze"), "", "freeze or resume learning"},
		{"p", either(v.mode.Paused, "resume", "pause"), "", "pause the view"},
		{"w", "waves", "", "show or hide Motor's waves"},
		{"?", "help", "", "open or close this page"},
		{"q", "quit", "", "quit"},
	}
}

// keyRows depends on the width alone, so that no key shifts the picture.
func (v *View) keyRows() int {
	const demoWidth, usualWidth = 156, 138
	if v.Width >= demoWidth || !v.demo && v.Width >= usualWidth {
		return 1
	}
	return 2
}

func (v *View) drawKeys() {
	x, y := margin, v.layout.bands[keys].top
	for _, hint := range v.keyHints() {
		if hint.key == "" {
			continue
		}
		// Two rows always break at the same key, so that none moves.
		if hint.key == "1" && y < v.Height-1 {
			x, y = margin, y+1
		}
		x = v.Text(x, y, hint.key, canvas.Strong)
		x = v.Text(x+1, y, hint.does, canvas.Faint)
		x = v.Text(x, y, hint.setting, canvas.Plain) + keyGap
	}
}

var glossary = [...][2]string{
	{"Tatum", "the finest grid of the rhythm"},
	{"Tactus", "the beat, where you would tap your foot"},
	{"Motor", "its peaks are the predicted hits; suppressed before a silence"},
	{"beta", "13-30 Hz activity in Motor; it and each band have their own scale"},
	{"pattern", "the chance of a hit at each step, from Higher Cognition"},
	{"scores", "of the last 10 s; a hit is within 50 ms; R is 1 for steady timing"},
}

func (v *View) drawHelp() {
	const rightColumn = 45
	v.drawHeader()
	y := 1
	for _, hint := range v.keyHints() {
		if hint.key != "" {
			v.Text(margin, y, hint.key, canvas.Strong)
			v.Text(margin+len("pattern  "), y, hint.help, canvas.Plain)
			y++
		}
	}

	legend := v.legend()
	entries := append(legend[:],
		legendEntry{v.glyphs.across, canvas.Faint, "thread", "how early it was known"},
		legendEntry{v.glyphs.pointer, canvas.Player, "your tap", "ms, - early, + late"},
		legendEntry{v.glyphs.damped, canvas.Plain, "damping", "Motor is suppressed"},
		legendEntry{v.glyphs.lost, canvas.Bad, "dropout", "input was lost"},
		legendEntry{v.glyphs.doubtful, canvas.Faint, "doubtful", "perhaps no stroke"},
		legendEntry{v.glyphs.unsorted, canvas.Faint, "unsorted", "a hit of no known drum"},
		legendEntry{'1', canvas.Strong, "count", "place in the bar"},
		legendEntry{v.glyphs.upright, canvas.Strong, "gate", "least level of a hit"},
	)
	for i, entry := range entries {
		v.Set(rightColumn, 1+i, entry.glyph, entry.ink)
		v.Text(rightColumn+2, 1+i, entry.name, canvas.Plain)
		v.Text(rightColumn+len("o predicted "), 1+i, entry.detail, canvas.Faint)
	}

	y = max(y, 1+len(entries)) + 1
	for _, term := range glossary {
		v.Text(margin, y, term[0], canvas.Strong)
		v.Text(margin+len("pattern  "), y, term[1], canvas.Plain)
		y++
	}
	if v.live.Fault != "" {
		v.drawLines(y, v.paragraph(v.live.Fault), canvas.Alarm)
	} else {
		v.drawLines(y, v.paragraph(v.live.Notice), canvas.Strong)
	}
}

func (v *View) drawTooSmall() {
	text := fmt.Sprintf("This window is too small: livetap needs %dx%d and has %dx%d. Please enlarge it. Still listening; q quits.",
		minWidth, minHeight, v.Width, v.Height)
	lines := canvas.Wrap(text, min(v.Width, 44))
	for i, line := range lines {
		v.Text((v.Width-len(line))/2, max(v.Height-len(lines), 0)/2+i, line, canvas.Plain)
	}
}
