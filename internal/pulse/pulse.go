// Package pulse reads a list of beats in hindsight.
package pulse

import (
	"math"
	"slices"
	"time"
)

const (
	// LeastRun is how many beats it takes to show a pulse.
	LeastRun = 4
	// mostStep is the change from one beat's length to the next that ends a run. A slip of a sixteenth is 0.25.
	mostStep = 0.2
)

// Run is two or more beats in a row.
type Run []time.Duration

// Runs cuts beats where they pause, or jump in tempo or phase.
func Runs(beats []time.Duration) (runs []Run) {
	for len(beats) >= LeastRun {
		n := 2
		for n < len(beats) && math.Abs(float64(beats[n]-beats[n-1])/float64(beats[n-1]-beats[n-2])-1) < mostStep {
			n++
		}
		if n < LeastRun {
			beats = beats[1:]
			continue
		}
		runs, beats = append(runs, beats[:n]), beats[n:]
	}
	return runs
}

// Length is the time from the first beat to the last.
func (r Run) Length() time.Duration { return r[len(r)-1] - r[0] }

// Period is the median length of a beat.
func (r Run) Period() time.Duration {
	intervals := make([]time.Duration, len(r)-1)
	for i := range intervals {
		intervals[i] = r[i+1] - r[i]
	}
	slices.Sort(intervals)
	return intervals[len(intervals)/2]
}

// At is the time of a place, which counts beats from the first.
func (r Run) At(place float64) time.Duration {
	i := max(0, min(int(place), len(r)-2))
	return r[i] + time.Duration((place-float64(i))*float64(r[i+1]-r[i]))
}

// Place is the inverse of At.
func (r Run) Place(at time.Duration) float64 {
	next, _ := slices.BinarySearch(r, at)
	i := max(0, min(next-1, len(r)-2))
	return float64(i) + float64(at-r[i])/float64(r[i+1]-r[i])
}

// Every is the times of the places start, start+step and so on, as far as the run goes.
func (r Run) Every(start, step float64) (times []time.Duration) {
	for place := start; place < float64(len(r)-1)+step/1000; place += step {
		times = append(times, r.At(place))
	}
	return times
}
