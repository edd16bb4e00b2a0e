package view

import (
	"strconv"
	"time"

	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	spectrumBins = len(realtime.Activity{}.Spectrum)
	hertzPerBin  = 3
	// spectrumLag is how many columns ago the middle of a spectrum's window was.
	// To tell bins apart the window lasts one cycle of their width.
	spectrumLag = int((time.Second/hertzPerBin/2 + columnLength/2) / columnLength)
	// rangeLength is the past that sets the range of beta and of the spectrum,
	// unless more is on the screen.
	rangeLength = 5 * time.Second
	// leastRange, as a share of the greatest value, keeps a steady level from
	// being blown up into a landscape.
	leastRange = 0.05
)

// betaHistory holds one value a column, oldest first, each series scaled to
// its own range: beta is under 1% of the Motor layer's power, and would vanish
// on a scale shared with the low bins.
type betaHistory struct {
	made     betaShape
	envelope []float32
	damped   []bool
	rows     [spectrumBins][]float32 // of the spectrogram, lowest first
}

// betaShape is all that a betaHistory depends on, so it is rebuilt only when
// the timeline scrolls.
type betaShape struct {
	upTo          time.Duration
	columns, rows int
}

func (h *betaHistory) update(s *realtime.Snapshot, columns, rows int) {
	known := time.Duration(len(s.Trace)) * realtime.TickLength
	upTo := s.Now.Truncate(columnLength)
	columns = min(max(columns, int(rangeLength/columnLength)), max(int((known-(s.Now-upTo))/columnLength), 0))
	shape := betaShape{upTo, columns, rows}
	if shape == h.made {
		return
	}
	h.made = shape
	h.envelope, h.damped = h.envelope[:0], h.damped[:0]
	for row := range rows {
		h.rows[row] = h.rows[row][:0]
	}
	for from := upTo - time.Duration(columns)*columnLength; from < upTo; from += columnLength {
		h.add(ticksIn(s.Trace, s.Now, from, from+columnLength), rows)
	}
	stretch(h.envelope)
	for row := range rows {
		stretch(h.rows[row])
	}
}

func (h *betaHistory) add(ticks []realtime.Activity, rows int) {
	var envelope float32
	var bins [spectrumBins]float32
	damped := false
	for i := range ticks {
		envelope += ticks[i].Beta
		for bin, level := range &ticks[i].Spectrum {
			bins[bin] += level
		}
		damped = damped || ticks[i].Suppressed
	}
	count := float32(max(len(ticks), 1))
	h.envelope = append(h.envelope, envelope/count)
	h.damped = append(h.damped, damped)
	for row := range rows {
		var sum float32
		for _, level := range bins[firstBin(row, rows):firstBin(row+1, rows)] {
			sum += level
		}
		h.rows[row] = append(h.rows[row], sum/count)
	}
}

// firstBin shares the bins out, with any remainder to the lowest rows.
func firstBin(row, rows int) int { return (row*spectrumBins + rows - 1) / rows }

// stretch scales a series so that it runs from 0 to 1.
func stretch(series []float32) {
	if len(series) == 0 {
		return
	}
	least, most := series[0], series[0]
	for _, level := range series {
		least, most = min(least, level), max(most, level)
	}
	for i, level := range series {
		series[i] = (level - least) / max(most-least, most*leastRange, 1e-30)
	}
}

// drawBeta draws beta activity and damping at the tick when they happened,
// which is one horizon before the silence that the damping is for.
func (v *View) drawBeta() {
	a, bands, h := v.axis, &v.layout.bands, &v.beta
	rows := bands[spectrum].rows
	v.label(bands[beta], "beta", "", canvas.Plain)
	v.Text(margin, bands[damping].top, "suppressed", canvas.Faint)
	h.update(v.shown, a.line-a.first, rows)
	for row := range rows {
		hertz := strconv.Itoa(firstBin(row, rows)*hertzPerBin) + "-" + strconv.Itoa(firstBin(row+1, rows)*hertzPerBin) + " Hz"
		v.Text(labelWidth-2-len(hertz), bands[spectrum].bottom()-row, hertz, canvas.Faint)
	}
	for i := len(h.envelope) - 1; i >= 0; i-- {
		x := a.line - len(h.envelope) + i
		if x < a.first {
			break
		}
		v.bar(x, bands[beta], h.envelope[i]*headroom, canvas.Beta)
		if h.damped[i] {
			v.Set(x, bands[damping].top, v.glyphs.damped, canvas.Plain)
		}
		if i+spectrumLag >= len(h.envelope) {
			continue
		}
		for row := range rows {
			// Squaring turns amplitude into power, and keeps the picture light.
			level := h.rows[row][i+spectrumLag]
			v.Set(x, bands[spectrum].bottom()-row, v.glyphs.shades[quantise(level*level, len(v.glyphs.shades)-1)], canvas.Beta)
		}
	}
}
