package drummer

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/pulse"
	"github.com/livetap/livetap/session"
)

const (
	// otherTempo is the ratio from which a passage has a tempo of its own. One shorter than tempoSpan is then taken for the model's error.
	otherTempo = 1.1
	leastBeats = 8
	// slack is how far before its first beat or after its last a passage's strokes may lie.
	slack = 50 * time.Millisecond
	// pulseBeats is the width of the Gaussian window in which the pulse is even.
	pulseBeats = 2.5
	fitRounds  = 3
	// leastAgreement is how far from chance towards perfection strokes must lie on a grid for it to be the drummer's.
	leastAgreement = 0.25
	// mostChance keeps that within reach on a grid so fast that any stroke is near it.
	mostChance = 0.75
)

// passage is a stretch of playing with a steady beat.
type passage struct {
	beats   pulse.Run
	strokes []Stroke
	swing   Swing
	beatMS  float64 // the median length of a beat
}

func findPassages(beats []time.Duration, strokes []Stroke) (passages []passage) {
	runs := pulse.Runs(beats)
	if len(runs) == 0 {
		return nil
	}
	usual := usualPeriod(runs)
	for _, run := range runs {
		ratio := float64(usual) / float64(run.Period())
		level := math.Exp2(math.Round(math.Log2(ratio)))
		if isSameTempo(ratio / level) {
			run = run.Every(0, level) // the model went to half or double tempo, and the drummer did not
		} else if run.Length() < tempoSpan {
			continue
		}
		if whole, ok := fitPassage(run, strokes); ok {
			for _, sure := range whole.sureRuns() {
				if part, ok := fitPassage(sure, whole.strokes); ok {
					passages = append(passages, part)
				}
			}
		}
	}
	return passages
}

func isSameTempo(ratio float64) bool { return max(ratio, 1/ratio) < otherTempo }

// usualPeriod is the median over time.
func usualPeriod(runs []pulse.Run) time.Duration {
	runs = slices.Clone(runs)
	slices.SortFunc(runs, func(a, b pulse.Run) int { return cmp.Compare(a.Period(), b.Period()) })
	periods := valuesOf(runs, func(r pulse.Run) float64 { return float64(r.Period()) })
	return time.Duration(stat.Quantile(0.5, stat.Empirical, periods, valuesOf(runs, func(r pulse.Run) float64 { return r.Length().Seconds() })))
}

// fitPassage finds the grid and the pulse in turn, since each depends on the other.
// It leaves out the beats that the model kept before and after the drummer.
func fitPassage(run pulse.Run, strokes []Stroke) (p passage, ok bool) {
	if p.strokes = slices.Clone(strokesAlong(run, strokes)); len(p.strokes) < leastStrokes {
		return p, false
	}
	if p.beats = (session.Span{From: p.strokes[0].At - slack, To: p.strokes[len(p.strokes)-1].At + slack}).Of(run); len(p.beats) < leastBeats {
		return p, false
	}
	p.placeStrokes()
	for range fitRounds {
		if p.beats = p.smoothPulse(); !slices.IsSorted(p.beats) {
			return p, false
		}
		p.placeStrokes()
	}
	return p, p.agreement(p.strokes) >= leastAgreement
}

func strokesAlong(run pulse.Run, strokes []Stroke) []Stroke {
	if len(run) == 0 {
		return nil
	}
	find := func(at time.Duration) int {
		i, _ := slices.BinarySearchFunc(strokes, at, func(s Stroke, at time.Duration) int { return cmp.Compare(s.At, at) })
		return i
	}
	return strokes[find(run[0]-slack):find(run[len(run)-1]+slack)]
}

// agreement is 0 for strokes at random times, and 1 for strokes on the grid.
func (p *passage) agreement(strokes []Stroke) float64 {
	chance := min(mostChance, p.swing.chance(p.beatMS))
	return (p.swing.agreement(strokes, p.beatMS) - chance) / (1 - chance)
}

// sureRuns cuts out the beats around which the strokes agree less than half as well as usual: there the model had lost the drummer.
func (p *passage) sureRuns() (runs []pulse.Run) {
	least, first := p.agreement(p.strokes)/2, 0
	for i := range p.beats {
		around := strokesAlong(p.beats[max(0, i-readingBeats):min(len(p.beats), i+readingBeats+1)], p.strokes)
		if len(around) >= leastStrokes && p.agreement(around) < least {
			runs, first = append(runs, p.beats[first:i]), i+1
		}
	}
	return append(runs, p.beats[first:])
}

// placeStrokes sets the strokes against the grid that suits them, such that they are on time on average.
func (p *passage) placeStrokes() {
	for i, s := range p.strokes {
		p.strokes[i].Place = p.beats.Place(s.At)
	}
	p.beatMS = milliseconds(p.beats.Period())
	p.swing = bestSwing(p.strokes, p.beatMS)
	lateMS := func(s Stroke) float64 { return milliseconds(s.At - p.beats.At(p.swing.nearest(s.Place))) }
	_, common := habitsOf(p.strokes, lateMS)
	for i, s := range p.strokes {
		p.strokes[i].LateMS = lateMS(s) - common
	}
}

// smoothPulse puts each beat on a line through the strokes around it, less each drum's habit.
func (p *passage) smoothPulse() pulse.Run {
	// The beats so far count a little, and so carry the pulse through a break.
	const reach, beatWeight = 3 * pulseBeats, 0.02
	type point struct{ place, seconds, weight float64 }
	var points []point
	for i, at := range p.beats {
		points = append(points, point{float64(i), at.Seconds(), beatWeight})
	}
	habits, _ := habitsOf(p.strokes, func(s Stroke) float64 { return s.LateMS })
	for _, s := range p.strokes {
		points = append(points, point{
			p.swing.nearest(s.Place), s.At.Seconds() - habits[s.Drum]/1000, bell((s.LateMS - habits[s.Drum]) / (2 * aimMS)),
		})
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.place, b.place) })
	beats := make(pulse.Run, len(p.beats))
	for i := range beats {
		var x, y, weights []float64
		for points[0].place < float64(i)-reach {
			points = points[1:]
		}
		for _, near := range points {
			if near.place > float64(i)+reach {
				break
			}
			x, y = append(x, near.place-float64(i)), append(y, near.seconds)
			weights = append(weights, near.weight*bell((near.place-float64(i))/pulseBeats))
		}
		beats[i] = time.Duration(intercept(x, y, weights) * float64(time.Second))
	}
	return beats
}

// intercept is that of the weighted least-squares line. gonum's takes weights for counts, and fails if they sum to 1.
func intercept(x, y, weights []float64) float64 {
	meanX, meanY := stat.Mean(x, weights), stat.Mean(y, weights)
	var xy, xx float64
	for i, w := range weights {
		xy, xx = xy+w*(x[i]-meanX)*(y[i]-meanY), xx+w*(x[i]-meanX)*(x[i]-meanX)
	}
	return meanY - meanX*xy/xx
}

// habitsOf is how late each drum is on average, and all together. Beyond mostHabitMS it is another rhythm, and no habit.
func habitsOf(strokes []Stroke, lateMS func(Stroke) float64) (habits [drum.Kinds + 1]float64, common float64) {
	const mostHabitMS = 30
	var counts [drum.Kinds + 1]float64
	for _, s := range strokes {
		late := max(-mostHabitMS, min(lateMS(s), mostHabitMS))
		counts[s.Drum]++
		habits[s.Drum] += (late - habits[s.Drum]) / counts[s.Drum]
		common += late / float64(len(strokes))
	}
	return habits, common
}

func bell(x float64) float64 { return math.Exp(-x * x / 2) }
