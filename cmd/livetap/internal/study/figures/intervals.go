package figures

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/livetap/livetap/cmd/livetap/internal/plots"
	"github.com/livetap/livetap/cmd/livetap/internal/study"
)

// mostTatums is the top of an axis of intervals. Longer ones are drawn there.
const mostTatums = 8

var (
	before = series{"before calibration", plots.Orange, draw.BoxGlyph{}}
	after  = series{"after calibration", plots.Blue, draw.CircleGlyph{}}
)

func tatumIntervals(r *study.Results) page {
	result := violins(r, "Intervals between Tatum peaks", []study.Output{study.TatumBefore, study.Tatum}, []series{before, after})
	result.key = []series{before, after}
	return result
}

func tactusIntervals(r *study.Results) page {
	return violins(r, "Intervals between Tactus peaks", []study.Output{study.Tactus}, []series{after})
}

// violins draws the distribution of each output's intervals, over all seeds.
func violins(r *study.Results, heading string, outputs []study.Output, looks []series) page {
	longest := 0.0
	for _, cell := range r.Cells {
		for _, output := range outputs {
			longest = slices.Max(append(intervalsInTatums(cell, output), longest))
		}
	}
	result := byTempo(r, heading, "Interval (tatums)", func(p *plot.Plot, cells []study.Cell) {
		tatumAxis(p, longest)
		p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
			slot := 0.8 / float64(len(outputs))
			for x, cell := range cells {
				for i, output := range outputs {
					centre := float64(x) - 0.4 + slot*(float64(i)+0.5)
					drawViolin(c, at, centre, 0.45*slot, intervalsInTatums(cell, output), looks[i])
				}
			}
		}))
	})
	result.note = "Width shows how often an interval occurs, and the black mark is the mean."
	if longest == mostTatums {
		result.note += " Longer intervals are drawn at " + strconv.Itoa(mostTatums) + "."
	}
	return result
}

func intervalsInTatums(cell study.Cell, output study.Output) []float64 {
	var intervals []float64
	for _, trial := range cell.Trials {
		for _, peak := range trial.Peaks(output) {
			intervals = append(intervals, min(float64(peak.Interval)/float64(cell.Tatum()), mostTatums))
		}
	}
	return intervals
}

// tatumAxis gives the y axis a guide line at each whole number of tatums.
func tatumAxis(p *plot.Plot, longest float64) {
	top := max(3, int(math.Round(longest)))
	var ticks plot.ConstantTicks
	for n := range top + 1 {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0, float64(top)+0.6, ticks
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for _, tick := range ticks[1:] {
			c.StrokeLines(draw.LineStyle{Color: plots.Faint, Width: 0.5}, []vg.Point{at(p.X.Min, tick.Value), at(p.X.Max, tick.Value)})
		}
	}))
}

// drawViolin mirrors a Gaussian kernel density about x.
func drawViolin(c draw.Canvas, at func(x, y float64) vg.Point, x, halfWidth float64, values []float64, look series) {
	const bandwidth, step = 0.05, 0.02
	if len(values) == 0 {
		c.FillText(plots.Text(smallText), at(x, 0.5), "no peaks")
		return
	}
	low := slices.Min(values) - 3*bandwidth
	density := make([]float64, int((slices.Max(values)+3*bandwidth-low)/step)+1)
	var mean float64
	for _, value := range values {
		mean += value / float64(len(values))
		for i := range density {
			if z := (low + step*float64(i) - value) / bandwidth; math.Abs(z) < 4 {
				density[i] += math.Exp(-z * z / 2)
			}
		}
	}
	outline, scale := make([]vg.Point, 2*len(density)), halfWidth/slices.Max(density)
	for i, d := range density {
		y := low + step*float64(i)
		outline[i], outline[len(outline)-1-i] = at(x-scale*d, y), at(x+scale*d, y)
	}
	c.FillPolygon(look.color, outline)
	c.StrokeLines(draw.LineStyle{Color: look.color, Width: 0.3}, outline)
	c.DrawGlyph(series{color: black, shape: look.shape}.glyph(1.6), at(x, mean))
}

// tatumMeans sets the mean intervals beside the paper's table.
func tatumMeans(r *study.Results) page {
	key := []series{
		{"here, before", plots.Orange, draw.BoxGlyph{}}, {"here, after", plots.Blue, draw.CircleGlyph{}},
		{"paper, before", plots.Orange, draw.SquareGlyph{}}, {"paper, after", plots.Blue, draw.RingGlyph{}},
		{"paper's GRU", plots.Green, draw.TriangleGlyph{}}, {"paper's Transformer", plots.Grey, draw.CrossGlyph{}},
	}
	longest := 0.0
	for _, cell := range r.Cells {
		for _, mean := range meansInTatums(cell) {
			if mean > longest {
				longest = mean
			}
		}
	}
	result := byTempo(r, "Mean interval between Tatum peaks", "Interval (tatums)", func(p *plot.Plot, cells []study.Cell) {
		tatumAxis(p, longest)
		p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
			for x, cell := range cells {
				for i, mean := range meansInTatums(cell) {
					if !math.IsNaN(mean) {
						c.DrawGlyph(key[i].glyph(2.8), at(float64(x)+0.12*(float64(i)-2.5), mean))
					}
				}
			}
		}))
	})
	result.key, result.note = key, "Before and after calibration. The paper's table has no row for 10010, nor for other patterns and tempi."
	return result
}

func meansInTatums(cell study.Cell) []float64 {
	means := []float64{cell.Spread(study.TatumBefore, study.IntervalMS).Mean, cell.Spread(study.Tatum, study.IntervalMS).Mean}
	if paper, found := cell.Published(); found {
		means = append(means, paper.Before, paper.After, paper.GRU, paper.Transformer)
	}
	for i, ms := range means {
		means[i] = min(ms/1000/cell.Tatum().Seconds(), mostTatums)
	}
	return means
}
