package view

import (
	"strconv"
	"time"

	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// verdictShown is how long the player's latest tap is spelled out.
	verdictShown = 3 * time.Second
	// farthestAim is how far from its target a player's tap may be and still mean it.
	farthestAim = 250 * time.Millisecond
)

func (v *View) drawPlayer() {
	a, lane, presses := v.axis, v.layout.bands[player], v.tally.presses
	y, room := lane.top, a.end-a.line-2
	v.label(lane, "you", either(len(presses) > 0, v.tally.following.String(), ""), canvas.Player)
	if len(presses) == 0 {
		if hint := "tap along on the space bar"; len(hint)+2 < a.line-a.first {
			v.Text(a.line-2-len(hint), y, hint, canvas.Faint)
		}
		return
	}
	for _, press := range presses {
		v.mark(min(a.column(press), a.line), y, v.glyphs.pointer, canvas.Player)
	}
	for _, press := range presses {
		x := a.column(press) + 1
		if x <= a.first || x >= a.line {
			continue
		}
		if off, ok := v.tally.offset(press); ok {
			if text := signed(off); v.Empty(x, x+len(text), y) {
				v.Text(x, y, text, canvas.Faint)
			}
		}
	}
	if v.tally.tapping() {
		text, short := either(v.tally.following.Beat, "no beat near", "no hit near"), "?"
		if off, ok := v.tally.offset(presses[len(presses)-1]); ok {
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

// offset is how long after its target a key was pressed. A press that comes
// early is set against the prediction until the real hit is heard.
func (t *tally) offset(press time.Duration) (off time.Duration, ok bool) {
	off = farthestAim + 1
	consider := func(at time.Duration) {
		if (press - at).Abs() < off.Abs() {
			off, ok = press-at, true
		}
	}
	if t.following.Beat {
		for _, at := range t.following.Targets {
			consider(at)
		}
		return off, ok
	}
	for _, at := range t.all.hitTimes {
		consider(at)
	}
	for _, tap := range t.all.taps {
		if tap.verdict == awaited {
			consider(tap.At)
		}
	}
	return off, ok
}

// tapping reports whether the player has just tapped.
func (t *tally) tapping() bool {
	return len(t.presses) > 0 && t.now-t.presses[len(t.presses)-1] < verdictShown
}
