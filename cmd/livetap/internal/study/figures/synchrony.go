package figures

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/livetap/livetap/cmd/livetap/internal/plots"
	"github.com/livetap/livetap/cmd/livetap/internal/study"
)

// heatScale says which values of a measure are white, and which in full colour.
type heatScale struct {
	title       string
	measure     study.Measure
	ideal, poor float64
}

var heatScales = []heatScale{
	{"R", study.R, 1, 0.8}, {"mean asynchrony (ms)", study.AsynchronyMS, 0, 40}, {"IBD", study.IBD, 0, 0.25},
}

func synchrony(r *study.Results) page {
	names := []string{"Tactus", "Motor", "Live Tactus", "Live Motor"}
	outputs := []study.Output{study.Tactus, study.Motor}
	if r.Live {
		outputs = append(outputs, study.LiveTactus, study.LiveMotor)
	}
	result := page{
		heading: "Synchrony with each layer's target",
		note:    "White is ideal. Full colour is R of 0.8, asynchrony of 40 ms (blue early, orange late) or IBD of 0.25.",
		width:   vg.Length(len(heatScales)) * (1.2 + 0.65*vg.Length(len(r.Tempi))) * vg.Inch,
		height:  vg.Length(len(outputs)) * (0.9 + 0.26*vg.Length(len(r.Patterns))) * vg.Inch,
	}
	for i, output := range outputs {
		var row []*plot.Plot
		for _, scale := range heatScales {
			row = append(row, heatMap(r, names[i], output, scale))
		}
		result.panels = append(result.panels, row)
	}
	return result
}

func heatMap(r *study.Results, name string, output study.Output, scale heatScale) *plot.Plot {
	p := plots.New(name+": "+scale.title, "BPM", "")
	patterns, tempi := patternNames(r), make([]string, len(r.Tempi))
	for i, bpm := range r.Tempi {
		tempi[i] = fmt.Sprint(bpm)
	}
	slices.Reverse(patterns) // the first at the top
	categories(&p.X, tempi)
	categories(&p.Y, patterns)
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for pattern := range patterns {
			for tempo := range tempi {
				spread := r.Cell(pattern, tempo).Spread(output, scale.measure)
				x, y := float64(tempo), float64(len(patterns)-1-pattern)
				heat := (spread.Mean - scale.ideal) / (scale.poor - scale.ideal)
				plots.FillBox(c, diverging(heat), at(x-0.49, y-0.48), at(x+0.49, y+0.48))
				style, label := plots.Text(smallText), scale.measure.Format(spread.Mean)
				if !math.IsNaN(spread.SD) {
					style, label = plots.Text(smallText-1.5), label+" ±"+scale.measure.Format(spread.SD)
				}
				if math.Abs(heat) > 0.75 {
					style.Color = white
				}
				c.FillText(style, at(x, y), label)
			}
		}
	}))
	return p
}
