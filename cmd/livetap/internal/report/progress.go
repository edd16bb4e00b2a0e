package report

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/livetap/livetap/cmd/livetap/internal/drummer"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/internal/drum"
)

// Trend is a figure that practice should move.
type Trend struct {
	Name, Unit string
	Value      func(*Report) (value float64, defined bool)
	format     string
	least      float64 // change that is worth a sentence
}

// Trends are the columns of the table of progress, and the panels of its figure.
var Trends = []Trend{
	{"tempo drift", "%", ofDrummer(func(p *drummer.Playing) (float64, bool) { return 100 * p.Drift(), true }), "%+.1f%%", 1},
	{"timing SD", "ms", ofDrummer(func(p *drummer.Playing) (float64, bool) { return p.All.SDMS, true }), "%.1f ms", 1},
	{"snare after kick", "ms", ofDrummer(func(p *drummer.Playing) (float64, bool) {
		kick, snare := p.Drums[drum.Kick], p.Drums[drum.Snare]
		return snare.OffsetMS - kick.OffsetMS, kick.Known() && snare.Known()
	}), "%+.1f ms", 3},
	{"player's F", "within 50 ms", func(r *Report) (float64, bool) {
		if r.Aim == nil {
			return 0, false
		}
		return f50.value(r.Aim)
	}, "%.2f", 0.05},
}

func ofDrummer(value func(*drummer.Playing) (float64, bool)) func(*Report) (float64, bool) {
	return func(r *Report) (float64, bool) {
		if r.Drummer == nil {
			return 0, false
		}
		return value(r.Drummer)
	}
}

// Progress is several sessions, the oldest first.
type Progress []*Report

// NewProgress keeps the given order unless every log says when it started.
func NewProgress(reports []*Report) Progress {
	if slices.ContainsFunc(reports, func(r *Report) bool { return r.Header.Started.IsZero() }) {
		return reports
	}
	return slices.SortedStableFunc(slices.Values(reports), func(a, b *Report) int { return a.Header.Started.Compare(b.Header.Started) })
}

// Values lists a trend over the sessions that have it.
func (p Progress) Values(t Trend) (values []float64) {
	for _, r := range p {
		if value, defined := t.Value(r); defined {
			values = append(values, value)
		}
	}
	return values
}

// Table is empty if no two sessions can be compared.
func (p Progress) Table() string {
	trends := slices.DeleteFunc(slices.Clone(Trends), func(t Trend) bool { return len(p.Values(t)) < 2 })
	if len(trends) == 0 {
		return ""
	}
	var sentences, rows strings.Builder
	table := tabwriter.NewWriter(&rows, 0, 0, 2, ' ', 0)
	cells := []string{""}
	for _, t := range trends {
		values := p.Values(t)
		if first, last := values[0], values[len(values)-1]; math.Abs(last-first) >= t.least {
			fmt.Fprintf(&sentences, "%s went from "+t.format+" to "+t.format+".\n", strings.ToUpper(t.Name[:1])+t.Name[1:], first, last)
		}
		cells = append(cells, t.Name)
	}
	_, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) // into memory
	for i, r := range p {
		cells = []string{fmt.Sprintf("%d %s", i+1, words.Printable(strings.TrimSuffix(filepath.Base(r.Name), ".jsonl")))}
		for _, t := range trends {
			cell := undefined
			if value, defined := t.Value(r); defined {
				cell = fmt.Sprintf(t.format, value)
			}
			cells = append(cells, cell)
		}
		_, _ = fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	_ = table.Flush()
	return fmt.Sprintf("\nProgress over %d sessions\n%s\n%s", len(p), cmp.Or(sentences.String(), "The last is much like the first.\n"), &rows)
}
