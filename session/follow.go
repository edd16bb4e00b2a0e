package session

import (
	"math"
	"slices"
	"time"
)

const (
	// aimWindow is how far from its target a person's tap may fall.
	aimWindow = 150 * time.Millisecond
	// onPulse is how near a hit must be to stand for the pulse that was predicted there.
	onPulse = 50 * time.Millisecond
	// leastRun is how many beats, or taps, it takes to show a pulse.
	leastRun = 4
	// mostTempoStep is the change from one beat's length to the next that ends a steady run.
	mostTempoStep = 0.2
	// beatMargin favours the hits where they and the beat are much the same thing.
	beatMargin = 1.05
)

// levels are the pulses that a player may tap, in beats.
var levels = []float64{1.0 / 4, 1.0 / 3, 1.0 / 2, 1, 1.5, 2, 3, 4, 6, 8}

// Following is what a player taps along to. Score Taps against Targets.
type Following struct {
	Beat    bool            // an even pulse, at any level; otherwise every hit
	Period  time.Duration   // of that pulse, typically
	Targets []time.Duration // the hits, or the pulses
	Taps    []time.Duration // the player's; with Beat, only those made while it was known
}

// String is "hits" or "beat".
func (f Following) String() string {
	if f.Beat {
		return "beat"
	}
	return "hits"
}

// Follow recognises whether a player's taps follow the hits or the beat. The
// player's own pace chooses the level, so it does not matter if beats run at half
// or double of it, or on the off-beat. All lists are in order.
func Follow(hits, beats, taps []time.Duration) Following {
	everyHit := Following{Targets: hits, Taps: taps}
	if len(taps) < leastRun {
		return everyHit
	}
	playing, pace := Span{taps[0] - aimWindow, taps[len(taps)-1] + aimWindow}, medianInterval(taps)
	pulse := Following{Beat: true}
	var rivals []time.Duration // the hits while the beat was known
	done := time.Duration(math.MinInt64)
	for _, run := range steadyRuns(beats) {
		known := Span{max(done+1, run[0]-aimWindow), run[len(run)-1] + aimWindow}
		pulse.Targets = append(pulse.Targets, known.Of(closestPulse(run, pace, hits, known.Of(taps)))...)
		pulse.Taps = append(pulse.Taps, known.Of(taps)...)
		rivals = append(rivals, known.Of(hits)...)
		done = known.To
	}
	if len(pulse.Taps) < leastRun || len(pulse.Targets) < 2 ||
		closeness(playing.Of(pulse.Targets), pulse.Taps) <= beatMargin*closeness(playing.Of(rivals), pulse.Taps) {
		return everyHit
	}
	pulse.Period = medianInterval(pulse.Targets)
	return pulse
}

// steadyRuns cuts beats where they pause, or jump in tempo or phase.
func steadyRuns(beats []time.Duration) (runs [][]time.Duration) {
	for len(beats) >= leastRun {
		n := 2
		for n < len(beats) && math.Abs(float64(beats[n]-beats[n-1])/float64(beats[n-1]-beats[n-2])-1) < mostTempoStep {
			n++
		}
		if n < leastRun {
			beats = beats[1:]
			continue
		}
		runs, beats = append(runs, beats[:n]), beats[n:]
	}
	return runs
}

// closestPulse is the level of a run nearest to pace, started on the half beat that suits taps best.
func closestPulse(run []time.Duration, pace time.Duration, hits, taps []time.Duration) []time.Duration {
	wanted, level := float64(pace)/float64(medianInterval(run)), levels[0]
	for _, longer := range levels {
		if wanted > math.Sqrt(level*longer) {
			level = longer
		}
	}
	best := pulseOf(run, 0, level, hits)
	for start := 0.5; start < level; start += 0.5 {
		if other := pulseOf(run, start, level, hits); closeness(other, taps) > closeness(best, taps) {
			best = other
		}
	}
	return best
}

// pulseOf steps through a run, counting in beats. The player follows the drummer and
// not the model, so a pulse moves to the hit that was played on it.
func pulseOf(run []time.Duration, start, step float64, hits []time.Duration) (pulses []time.Duration) {
	for place := start; place < float64(len(run)-1)+step/1000; place += step {
		i := min(int(place), len(run)-2)
		pulses = append(pulses, run[i]+time.Duration((place-float64(i))*float64(run[i+1]-run[i])))
	}
	if hits = (Span{run[0] - onPulse, run[len(run)-1] + onPulse}).Of(hits); len(hits) > 0 {
		for i, hit := range nearest(pulses, hits) {
			if (hits[hit] - pulses[i]).Abs() <= onPulse {
				pulses[i] = hits[hit]
			}
		}
	}
	slices.Sort(pulses)
	return slices.Compact(pulses)
}

// closeness is like F, but a pair counts less the further apart it lies. A sharp
// window would fail to recognise a player who is always early.
func closeness(targets, taps []time.Duration) float64 {
	var sum float64
	for _, pair := range Pairs(targets, taps, aimWindow) {
		sum += 1 - float64(pair.Asynchrony().Abs())/float64(aimWindow)
	}
	return 2 * sum / float64(max(1, len(targets)+len(taps)))
}

// medianInterval needs two times or more.
func medianInterval(times []time.Duration) time.Duration {
	intervals := make([]time.Duration, len(times)-1)
	for i := range intervals {
		intervals[i] = times[i+1] - times[i]
	}
	slices.Sort(intervals)
	return intervals[len(intervals)/2]
}
