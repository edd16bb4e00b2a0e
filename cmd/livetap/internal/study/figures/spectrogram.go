package figures

import (
	"fmt"
	"image"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/livetap/livetap/cmd/livetap/internal/plots"
	"github.com/livetap/livetap/cmd/livetap/internal/study"
	"github.com/livetap/livetap/internal/beta"
)

// fullColourDB is how far from its mean a band is drawn in full colour.
const fullColourDB = 6

func intervalSpectrograms(r *study.Results) page {
	return spectrograms("Motor layer activity for evenly spaced hits", r.IntervalSpectrograms, 3200*time.Millisecond,
		func(s study.Spectrogram) string { return fmt.Sprintf("Hits every %d ms", s.Cycle().Milliseconds()) })
}

func patternSpectrograms(r *study.Results) page {
	return spectrograms("Motor layer activity for 101000", r.PatternSpectrograms, 6*time.Second,
		func(s study.Spectrogram) string { return fmt.Sprintf("%g BPM", s.BPM) })
}

func spectrograms(heading string, all []study.Spectrogram, length time.Duration, title func(study.Spectrogram) string) page {
	result := page{
		heading: heading, width: 11 * vg.Inch, height: 4.6 * vg.Inch, panels: make([][]*plot.Plot, 2),
		key: []series{
			{fmt.Sprintf("%d dB above the band's mean", fullColourDB), plots.Orange, draw.BoxGlyph{}},
			{fmt.Sprintf("%d dB below it", fullColourDB), plots.Blue, draw.BoxGlyph{}},
			{"kp < 0, until 198 ms before a silent position", plots.Faint, draw.BoxGlyph{}},
		},
		note: "Hilbert envelopes, averaged over the p units. Solid lines are hits and dotted lines silent positions. " +
			"Any likeness to human beta activity is qualitative only.",
	}
	frames := int(length / study.FrameLength)
	for _, s := range all {
		bands := plots.New(title(s), "Time (s)", "Frequency (Hz)")
		bands.Add(bandImage(s, frames), positions(s, length))
		bands.Y.Tick.Marker = bandTicks()

		trace := plots.New(fmt.Sprintf("13–30 Hz: %.2g%% of the power", 100*s.BetaShare), "Time (s)", "Envelope over its mean")
		relative := overMean(s.Beta)[:frames]
		trace.Add(betaTrace(relative, s.Suppressed), positions(s, length))
		trace.X.Min, trace.X.Max, trace.Y.Min, trace.Y.Max = 0, bands.X.Max, 0, max(4, 1.05*slices.Max(relative))

		result.panels[0], result.panels[1] = append(result.panels[0], bands), append(result.panels[1], trace)
	}
	return result
}

func overMean(envelope []float64) []float64 {
	relative, mean := make([]float64, len(envelope)), stat.Mean(envelope, nil)
	for i, value := range envelope {
		relative[i] = value / mean
	}
	return relative
}

func frameSeconds(frame int) float64 { return float64(frame) * study.FrameLength.Seconds() }

func bandImage(s study.Spectrogram, frames int) plot.Plotter {
	// Many pixels to a band keep its edges sharp when the image is scaled.
	const bandPixels = 24
	picture := image.NewNRGBA(image.Rect(0, 0, frames, beta.Bins*bandPixels))
	for bin, envelope := range s.Bands {
		for frame, level := range overMean(envelope)[:frames] {
			ink := diverging(20 * math.Log10(level) / fullColourDB)
			for y := range bandPixels {
				picture.SetNRGBA(frame, (beta.Bins-1-bin)*bandPixels+y, ink)
			}
		}
	}
	return plotter.NewImage(picture, 0, 0, frameSeconds(frames), beta.Bins*beta.BinHz)
}

func bandTicks() plot.ConstantTicks {
	ticks := make(plot.ConstantTicks, beta.Bins+1)
	for i := range ticks {
		hz := float64(i) * beta.BinHz
		ticks[i] = plot.Tick{Value: hz, Label: fmt.Sprint(hz)}
	}
	return ticks
}

func betaTrace(envelope []float64, suppressed []bool) painter {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		line := make([]vg.Point, len(envelope))
		for frame, level := range envelope {
			line[frame] = at(frameSeconds(frame), level)
		}
		for first := 0; first < len(line); first++ {
			end := first
			for end < len(line) && suppressed[end] {
				end++
			}
			if end > first {
				plots.FillBox(c, plots.Faint, at(frameSeconds(first), 0), vg.Point{X: at(frameSeconds(end), 0).X, Y: c.Max.Y})
			}
			first = end
		}
		c.StrokeLines(draw.LineStyle{Color: plots.Green, Width: 1}, line)
	}
}

func positions(s study.Spectrogram, length time.Duration) painter {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		mark := func(times []time.Duration, style draw.LineStyle) {
			for _, t := range times {
				if x := at(t.Seconds(), 0).X; t < length {
					c.StrokeLine2(style, x, c.Min.Y, x, c.Max.Y)
				}
			}
		}
		mark(s.Hits, positionLine(true))
		mark(s.Rests, positionLine(false))
	}
}
