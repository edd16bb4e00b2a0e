package session

import (
	"math"
	"math/cmplx"
	"time"
)

// Synchrony holds the measures of Yuan, Wiggins and Botteldooren, which set
// each hit B[n] against its closest tap M[n], however far away that is.
type Synchrony struct {
	// Phases are 2π (M[n] − B[n]) / (B[n+1] − B[n]) in radians, not wrapped.
	// The last hit starts no interval and has none.
	Phases []float64
	// R is the length of the phases' mean unit vector, from 0 to 1, and
	// MeanPhase its angle. Both are 0 without Phases.
	R, MeanPhase float64

	// The mean and the sample standard deviation of M[n] − B[n].
	MeanAsynchrony, AsynchronySD time.Duration

	// IBD sums how far the interval that ends at M[n] is from the one that ends
	// at B[n], relative to the latter, and divides by one more than the number
	// of terms, as the paper divides N − 1 terms by N.
	IBD float64
	// Intervals is the number of terms in IBD. A hit whose closest tap is the
	// very first gives none.
	Intervals int
}

// MeasureSynchrony compares taps with hits. Both lists are in order. If either
// is empty the result is zero.
func MeasureSynchrony(hits, taps []time.Duration) Synchrony {
	var s Synchrony
	if len(hits) == 0 || len(taps) == 0 {
		return s
	}
	var resultant complex128
	pairs := make([]Pair, len(hits))
	for n, closest := range nearest(hits, taps) {
		pairs[n] = Pair{Hit: hits[n], Tap: taps[closest]}
		if n+1 < len(hits) && hits[n+1] > hits[n] {
			phase := 2 * math.Pi * float64(pairs[n].Asynchrony()) / float64(hits[n+1]-hits[n])
			s.Phases = append(s.Phases, phase)
			resultant += cmplx.Rect(1, phase)
		}
		if n > 0 && closest > 0 && hits[n] > hits[n-1] {
			heard, tapped := hits[n]-hits[n-1], taps[closest]-taps[closest-1]
			s.IBD += float64((heard - tapped).Abs()) / float64(heard)
			s.Intervals++
		}
	}
	if len(s.Phases) > 0 {
		s.R = min(1, cmplx.Abs(resultant)/float64(len(s.Phases)))
		s.MeanPhase = cmplx.Phase(resultant)
	}
	s.IBD /= float64(s.Intervals + 1)
	s.MeanAsynchrony, s.AsynchronySD = Asynchrony(pairs)
	return s
}

// Asynchrony is the mean and the sample standard deviation of the pairs'
// asynchronies, each 0 where there are too few pairs to have one.
func Asynchrony(pairs []Pair) (mean, sd time.Duration) {
	var average, squares float64
	for i, pair := range pairs {
		value := float64(pair.Asynchrony())
		step := value - average
		average += step / float64(i+1)
		squares += step * (value - average)
	}
	if len(pairs) > 1 {
		sd = time.Duration(math.Round(math.Sqrt(squares / float64(len(pairs)-1))))
	}
	return time.Duration(math.Round(average)), sd
}
