package studio

import (
	"math"
	"math/rand/v2"
)

// dice draws the settings of a recording.
type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// scale draws evenly on a log scale.
func (d dice) scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

// gain draws an amplitude between two levels in decibels.
func (d dice) gain(lowDB, highDB float64) float64 { return amplitude(d.between(lowDB, highDB)) }

func (d dice) chance(p float64) bool { return d.Float64() < p }

func pick[T any](d dice, from []T) T { return from[d.IntN(len(from))] }
