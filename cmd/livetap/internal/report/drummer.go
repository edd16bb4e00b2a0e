package report

import (
	"fmt"
	"strings"

	"github.com/livetap/livetap/cmd/livetap/internal/drummer"
	"github.com/livetap/livetap/internal/drum"
)

// drummerFigures are absent, but all named, for a nil p.
func drummerFigures(p *drummer.Playing) record {
	known := p != nil
	if !known {
		p = &drummer.Playing{}
	}
	var rushed, dragged float64
	for _, d := range p.Departures {
		if d.Excess > 0 {
			rushed += (d.To - d.From).Seconds()
		} else {
			dragged += (d.To - d.From).Seconds()
		}
	}
	swingNote := 8.0
	if p.Swing.Sixteenths {
		swingNote = 16
	}
	figures := record{
		{"bpm_start", figure(p.StartBPM, known)}, {"bpm_end", figure(p.EndBPM, known)},
		{"rushed_s", figure(rushed, known)}, {"dragged_s", figure(dragged, known)},
		{"meter", figure(float64(p.Meter), p.Meter > 0)},
		{"swing", figure(p.Swing.Share, known)}, {"swing_note", figure(swingNote, known)},
		{"sd_ms", figure(p.All.SDMS, known)},
	}
	for which, t := range p.Drums {
		figures = append(figures, field{drum.Kind(which).String(), record{
			{"strokes", figure(float64(len(t.Strokes)), t.Known())},
			{"offset_ms", figure(t.OffsetMS, t.Known())}, {"sd_ms", figure(t.SDMS, t.Known())},
		}})
	}
	return figures
}

// Sentences is the gist for the drummer and the player.
func (r *Report) Sentences() (sentences []string) {
	if r.Drummer != nil {
		sentences = r.Drummer.Sentences()
	}
	if r.Aim == nil || len(r.Aim.Pairs) == 0 {
		return sentences
	}
	mean, _ := pairedMean.value(r.Aim)
	sd, _ := pairedSD.value(r.Aim)
	side := "late"
	if mean < 0 {
		mean, side = -mean, "early"
	}
	return append(sentences, fmt.Sprintf("The player follows %s, %.0f ms %s, varying by %.0f.", r.followed(), mean, side, sd))
}

func (r *Report) followed() string {
	if r.Follows.Beat {
		return fmt.Sprintf("the beat, at %.0f a minute", 1/r.Follows.Period.Minutes())
	}
	return "the hits"
}

// drumTable is empty if no drum has enough strokes.
func (r *Report) drumTable() string {
	if r.Drummer == nil {
		return ""
	}
	var rows strings.Builder
	for which, t := range r.Drummer.Drums {
		if t.Known() {
			rows.WriteString(line("  "+drum.Kind(which).String(), fmt.Sprint(len(t.Strokes)), fmt.Sprintf("%+.1f ms", t.OffsetMS), fmt.Sprintf("%.1f ms", t.SDMS)))
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	return line("Against the drummer's own pulse", "strokes", "late by", "SD") + rows.String() + "\n"
}
