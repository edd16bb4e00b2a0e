// Package luck has the draws that scores and recordings share.
package luck

import (
	"math"
	"math/rand/v2"
)

// Dice draws from a seeded source.
type Dice struct{ *rand.Rand }

// Chance is true in a share p of its draws.
func (d Dice) Chance(p float64) bool { return d.Float64() < p }

// Between is as likely anywhere from low to high.
func (d Dice) Between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// Scale is as likely in each octave between low and high.
func (d Dice) Scale(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }
