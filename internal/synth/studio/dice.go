package studio

import (
	"math/rand/v2"

	"github.com/livetap/livetap/internal/synth/internal/luck"
)

// dice draws the settings of a recording.
type dice struct{ luck.Dice }

func newDice(seed, stream uint64) dice {
	return dice{luck.Dice{Rand: rand.New(rand.NewPCG(seed, stream))}}
}

// gain draws an amplitude between two levels in decibels.
func (d dice) gain(lowDB, highDB float64) float64 { return amplitude(d.Between(lowDB, highDB)) }

func pick[T any](d dice, from []T) T { return from[d.IntN(len(from))] }
