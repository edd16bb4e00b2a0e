package view

import (
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	meterLamps   = 8
	meterFloor   = -60.0 // dBFS
	shortestPath = 12    // columns that can tell one file from another
	peakHeld     = 2 * time.Second
)

// states are in the order of the model's, which the screen may not import.
var states = [...]struct {
	name string
	ink  canvas.Ink
}{{"listening", canvas.Plain}, {"learning", canvas.Future}, {"locked", canvas.Good}}

const listening = 0

// fitted remembers a name made safe and short, which rarely changes.
type fitted struct {
	name, text string
	width      int
}

func (f *fitted) fit(c *canvas.Canvas, name string, width int) string {
	if name != f.name || width != f.width {
		*f = fitted{name, canvas.Shorten(c.Printable(withTilde(name)), width), width}
	}
	return f.text
}

func withTilde(path string) string {
	const separator = string(os.PathSeparator)
	if home, err := os.UserHomeDir(); err == nil && os.PathSeparator == '/' {
		if rest, ok := strings.CutPrefix(path, home+separator); ok {
			return "~" + separator + rest
		}
	}
	return path
}

// headerText draws text so that it ends before column end, and returns where
// the next to its left should end.
func (v *View) headerText(end int, text string, ink canvas.Ink) int {
	v.Text(end-len(text), 0, text, ink)
	return end - len(text) - 2
}

func (v *View) drawHeader() {
	status, end := &v.live.Status, v.Width-margin
	tempo, ink := "--- BPM", canvas.Faint
	if status.BPM > 0 {
		tempo, ink = strconv.FormatFloat(status.BPM, 'f', 0, 64)+" BPM", canvas.Strong
	}
	v.headerText(end, tempo, ink)
	state := states[min(int(status.State), len(states)-1)]
	end = v.headerText(end-len("--- BPM  "), state.name, state.ink)
	if v.live.Frozen {
		end = v.headerText(end, " frozen ", canvas.Banner)
	}
	if v.mode.Paused {
		end = v.headerText(end, " paused ", canvas.Banner)
	}
	v.Text(margin, 0, "livetap", canvas.Strong)
	v.Text(labelWidth, 0, v.source.fit(v.Canvas, v.live.Source, end-labelWidth), canvas.Plain)
}

func (v *View) drawScores() {
	y := v.layout.bands[scores].top
	end := v.layout.end(y)
	const longest = len("model 100% hit  12 ms early  R 0.99   ")
	v.drawScore(margin, y, "model", canvas.Future, v.tally.model, "no hits yet")
	if x := max(margin+longest, min(v.Width/2, 48)); x+longest-len("   ") <= end {
		v.drawScore(x, y, "you", canvas.Player, v.tally.player, "no taps yet")
	}
}

func (v *View) drawScore(x, y int, who string, ink canvas.Ink, s score, none string) {
	x = v.Text(x, y, who, ink) + 1
	if !s.known {
		v.Text(x, y, none, canvas.Faint)
		return
	}
	x = v.Text(x, y, strconv.Itoa(quantise(float32(s.hitRate), 100))+"%", canvas.Strong)
	x = v.Text(x, y, " hit  ", canvas.Plain)
	if s.timed {
		x = v.Text(x, y, earlyOrLate(s.asynchrony), canvas.Plain)
		v.Text(x, y, "  R "+strconv.FormatFloat(s.r, 'f', 2, 64), canvas.Plain)
	}
}

// drawInput shows the level, what was lost and where the log goes.
func (v *View) drawInput() {
	s, y := v.live, v.layout.bands[input].top
	x := v.Text(margin, y, "input ", canvas.Faint)
	if s.HasSound {
		x = v.drawMeter(x, y)
	} else {
		x = v.Text(x, y, "hit times", canvas.Plain)
	}
	ink := canvas.Plain
	if s.Dropouts > 0 {
		ink = canvas.Bad
	}
	x = v.Text(x, y, "  dropouts ", canvas.Faint)
	x = v.Text(x, y, strconv.Itoa(s.Dropouts), ink)
	if room := v.layout.end(y) - x - len("  log "); room >= shortestPath || s.LogPath == "" && room >= len("off") {
		x = v.Text(x, y, "  log ", canvas.Faint)
		if s.LogPath == "" {
			v.Text(x, y, "off", canvas.Plain)
		} else {
			v.Text(x, y, v.logPath.fit(v.Canvas, s.LogPath, room), canvas.Plain)
		}
	}
}

// heldPeak keeps the level's figure still for long enough to be read.
type heldPeak struct {
	level float32
	until time.Duration
}

func (p *heldPeak) follow(s *realtime.Snapshot) float32 {
	if s.Peak > p.level || s.Now >= p.until {
		*p = heldPeak{s.Peak, s.Now + peakHeld}
	}
	return p.level
}

func decibels(level float32) float64 { return 20 * math.Log10(float64(level)) }

func (v *View) drawMeter(x, y int) int {
	s := v.live
	lit := quantise(float32(1-decibels(s.Peak)/meterFloor), meterLamps)
	for i := range meterLamps {
		if i < lit {
			v.Set(x+i, y, v.glyphs.lampOn, canvas.Good)
		} else {
			v.Set(x+i, y, v.glyphs.lampOff, canvas.Faint)
		}
	}
	x += meterLamps + 1
	switch held := decibels(v.peak.follow(s)); {
	case s.Clipping:
		v.Text(x, y, "CLIPPING", canvas.Alarm)
	case s.TooQuiet:
		v.Text(x, y, "too quiet", canvas.Banner)
	case held > -100:
		v.Text(x, y, strconv.Itoa(int(math.Round(min(held, 99))))+" dB", canvas.Faint)
	}
	return x + len("too quiet")
}
