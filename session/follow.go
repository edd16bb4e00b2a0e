package session

import (
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/pulse"
)

const (
	// aimWindow is how far from its target a person's tap may fall.
	aimWindow = 150 * time.Millisecond
	// onPulse is how near a hit must be to stand for the pulse that was predicted there.
	onPulse = 50 * time.Millisecond
	// The beat is considered only if it was known for one tap in leastKnown.
	leastKnown = 3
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
	if len(taps) < pulse.LeastRun {
		return everyHit
	}
	playing, pace := Span{taps[0] - aimWindow, taps[len(taps)-1] + aimWindow}, pulse.Run(taps).Period()
	even := Following{Beat: true}
	var rivals []time.Duration // the hits while the beat was known
	done := time.Duration(math.MinInt64)
	for _, run := range pulse.Runs(beats) {
		known := Span{max(done+1, run[0]-aimWindow), run[len(run)-1] + aimWindow}
		if own := known.Of(taps); len(own) >= pulse.LeastRun {
			pace = pulse.Run(own).Period()
		}
		level, ok := levelOf(float64(pace) / float64(run.Period()))
		if !ok {
			continue // the model may be the one who is wrong
		}
		even.Targets = append(even.Targets, known.Of(closestPulse(run, level, hits, known.Of(taps)))...)
		even.Taps = append(even.Taps, known.Of(taps)...)
		rivals = append(rivals, known.Of(hits)...)
		done = known.To
	}
	if len(even.Taps) < max(pulse.LeastRun, len(taps)/leastKnown) || len(even.Targets) < 2 ||
		closeness(playing.Of(even.Targets), even.Taps) <= beatMargin*closeness(playing.Of(rivals), even.Taps) {
		return everyHit
	}
	even.Period = pulse.Run(even.Targets).Period()
	return even
}

// levelOf is the level that a pace, in beats, comes near to.
func levelOf(pace float64) (level float64, ok bool) {
	const mostRatio = 1.15
	for _, level := range levels {
		if max(pace/level, level/pace) < mostRatio {
			return level, true
		}
	}
	return 0, false
}

// closestPulse starts on the half beat that suits taps best.
func closestPulse(run pulse.Run, level float64, hits, taps []time.Duration) []time.Duration {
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
func pulseOf(run pulse.Run, start, step float64, hits []time.Duration) []time.Duration {
	pulses := run.Every(start, step)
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

// closeness is like F, but a pair counts less the further it lies from the player's
// habit, and the habit itself costs little: most people are always early.
func closeness(targets, taps []time.Duration) float64 {
	const worthlessError, worthlessHabit = 100 * time.Millisecond, 500 * time.Millisecond
	pairs := Pairs(targets, taps, aimWindow)
	habit, _ := Asynchrony(pairs)
	var sum float64
	for _, pair := range pairs {
		sum += max(0, 1-float64((pair.Asynchrony()-habit).Abs())/float64(worthlessError))
	}
	return 2 * sum / float64(max(1, len(targets)+len(taps))) * (1 - float64(habit.Abs())/float64(worthlessHabit))
}
