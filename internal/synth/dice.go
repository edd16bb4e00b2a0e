package synth

import (
	"math"
	"math/rand/v2"
)

// dice draws everything that is left to chance.
type dice struct{ *rand.Rand }

func (d dice) chance(p float64) bool             { return d.Float64() < p }
func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// scale is as likely in each octave between low and high.
func (d dice) scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

// around is log-normal.
func (d dice) around(median, spread float64) float64 {
	return median * math.Exp(spread*d.NormFloat64())
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }
