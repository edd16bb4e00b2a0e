package synth

import (
	"math"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/synth/internal/luck"
)

// dice draws everything that is left to chance.
type dice struct{ luck.Dice }

func newDice(random *rand.Rand) dice { return dice{luck.Dice{Rand: random}} }

// around is log-normal.
func (d dice) around(median, spread float64) float64 {
	return median * math.Exp(spread*d.NormFloat64())
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }
