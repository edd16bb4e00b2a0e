package attention

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/livetap/livetap/model/internal/memory"
)

// example has witnesses of which only the one marked in column 7 tells the truth.
func example(random *rand.Rand) *Example {
	e := &Example{Hit: random.IntN(2) == 0, Offset: memory.Seconds(0.015 * random.NormFloat64())}
	e.Evidence.Count, e.Evidence.Context[0] = 5, 1
	honest := random.IntN(e.Evidence.Count)
	for i := range e.Evidence.Count {
		witness := e.Evidence.Witnesses[i*inputs:]
		saw, offset := random.IntN(2) == 0, float32(random.NormFloat64())
		witness[0], witness[7] = 1, -1
		if i == honest {
			saw, offset, witness[7] = e.Hit, float32(e.Offset/memory.OffsetUnit), 1
		}
		if saw {
			witness[memory.SawHit], witness[memory.HitOffset] = 1, offset
		}
	}
	return e
}

func examples(random *rand.Rand, count int) []*Example {
	batch := make([]*Example, count)
	for i := range batch {
		batch[i] = example(random)
	}
	return batch
}

func TestGradientAgreesWithFiniteDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	trainer, batch := NewTrainer(random), examples(random, 8)
	trainer.differentiate(batch)
	gradient := split(append([]float32(nil), trainer.gradient...))
	list := func(m matrices) [][]float32 { return append(m.witness[:], m.hidden, m.thought, m.answer) }
	for i, weights := range list(trainer.network.weights) {
		// A step along one matrix's gradient changes the loss by that gradient's length.
		slopes := list(gradient)[i]
		var length float64
		for _, slope := range slopes {
			length = math.Hypot(length, float64(slope))
		}
		lossAfter := func(distance float64) float64 {
			for k, slope := range slopes {
				weights[k] += float32(distance / length * float64(slope))
			}
			return float64(trainer.differentiate(batch))
		}
		const step = 0.003
		measured := (lossAfter(step) - lossAfter(-2*step)) / (2 * step)
		lossAfter(step)
		if !(math.Abs(measured-length) < 0.03*length) {
			t.Errorf("matrix %d: slope %g by differences, %g by backpropagation", i, measured, length)
		}
	}
}

func TestTrainingFindsTheHonestWitness(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	trainer := NewTrainer(random)
	for range 300 {
		trainer.Step(examples(random, 16), 0.004)
	}
	network := New(trainer.Weights)
	for _, e := range examples(random, 50) {
		verdict := network.Judge(&e.Evidence)
		if (verdict.LogOdds > 0) != e.Hit || e.Hit && (verdict.Offset-e.Offset).Abs() > 0.008 {
			t.Errorf("verdict %+v on hit %v at %.3f s", verdict, e.Hit, e.Offset)
		}
	}
}
