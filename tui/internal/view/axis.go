package view

import (
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// columnLength is the time in one column of the past.
	columnLength = 60 * time.Millisecond
	// beyondHorizon leaves room for announcements that come a few ticks early.
	beyondHorizon = 3 * realtime.TickLength
)

// axis maps time to columns. The future is so short that it is magnified, to
// over a quarter of the width. The past is cut at fixed times, not at fixed
// ages, so that shapes keep their form as they scroll.
type axis struct {
	first, line, end int // columns: the oldest, now's, and the one after the last
	now              time.Duration
	future           time.Duration // from the line to the end
}

func newAxis(first, end int, s *realtime.Snapshot) axis {
	return axis{first: first, line: end - 1 - max((end-first)*2/7, 8), end: end, now: s.Now, future: max(s.Horizon, 0) + beyondHorizon}
}

func (a axis) futureColumns() time.Duration { return time.Duration(a.end - 1 - a.line) }

// column is less than first for a time that has scrolled away.
func (a axis) column(t time.Duration) int {
	if t <= a.now {
		return a.line - int(a.now/columnLength-t/columnLength)
	}
	return min(a.line+1+int((t-a.now)*a.futureColumns()/a.future), a.end-1)
}

// span gives the times that column x covers.
func (a axis) span(x int) (from, to time.Duration) {
	if x <= a.line {
		from = (a.now/columnLength - time.Duration(a.line-x)) * columnLength
		return from, min(from+columnLength, a.now)
	}
	n := time.Duration(x - a.line)
	return a.now + (n-1)*a.future/a.futureColumns(), a.now + n*a.future/a.futureColumns()
}

// ticksIn gives the entries of a trace that speak of the times from up to to,
// or the one just after if there is none. The last entry speaks of latest.
func ticksIn(trace []realtime.Activity, latest, from, to time.Duration) []realtime.Activity {
	const tick = realtime.TickLength
	if from > latest {
		return nil
	}
	start := len(trace) - 1 - int((latest-from)/tick)
	end := len(trace)
	if to <= latest {
		end = max(len(trace)-1-int((latest-to)/tick), start+1)
	}
	return trace[max(start, 0):max(end, 0)]
}

// drawFrame draws the ruler and the now line, under all that follows.
func (v *View) drawFrame() {
	a, y := v.axis, v.layout.bands[ruler].top
	for x := a.first; x < a.end; x++ {
		ink := canvas.Faint
		if x > a.line {
			ink = canvas.Future
		}
		v.Set(x, y, v.glyphs.across, ink)
	}
	stride := time.Second
	if a.line-a.first > 100 {
		stride *= 2
	}
	for age := stride; ; age += stride {
		text := " " + strconv.Itoa(int(age/time.Second)) + " s ago "
		x := a.line - int(age/columnLength) - len(text)/2
		if x < a.first {
			break
		}
		v.Text(x, y, text, canvas.Faint)
	}
	ahead := " " + milliseconds(v.shown.Horizon)
	if a.end-a.line > len(" now 500 ms ahead") {
		ahead += " ahead"
	} else {
		ahead = "+" + strings.ReplaceAll(ahead, " ", "")
	}
	v.Text(a.end-len(ahead), y, ahead, canvas.Future)
	v.drawNow(canvas.Strong)

	for y++; y <= v.layout.bands[spectrum].bottom(); y++ {
		ink := canvas.Faint
		if y <= v.layout.bands[player].top {
			ink = canvas.Strong
		}
		v.Set(a.line, y, v.glyphs.upright, ink)
	}
}

func (v *View) drawNow(ink canvas.Ink) {
	v.Text(v.axis.line-2, v.layout.bands[ruler].top, " now ", ink)
}

func milliseconds(d time.Duration) string {
	return strconv.FormatInt(d.Round(time.Millisecond).Milliseconds(), 10) + " ms"
}
