package attention

import (
	"math"
	"math/rand/v2"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/model/internal/memory"
)

// Example is a position with what then happened at it.
type Example struct {
	Evidence memory.Evidence
	Hit      bool
	Offset   memory.Seconds
}

// Trainer fits a Network by backpropagation and Adam.
type Trainer struct {
	Weights []float32

	network    *Network
	gradient   []float32
	slopes     matrices // views of gradient
	transposed matrices
	adam       *layer.Adam
	delta      [2][memory.MostWitnesses * width]float32
}

// NewTrainer starts from random weights.
func NewTrainer(random *rand.Rand) *Trainer {
	t := &Trainer{Weights: make([]float32, Size), gradient: make([]float32, Size), adam: layer.NewAdam(Size, 0)}
	t.network, t.slopes, t.transposed = New(t.Weights), split(t.gradient), split(make([]float32, Size))
	for i := range t.Weights {
		t.Weights[i] = float32(0.2 * random.NormFloat64())
	}
	simd.Scale(0.3, t.network.weights.witness[2])
	simd.Scale(0.1, t.network.weights.answer)
	return t
}

// Step learns from one batch and returns its mean loss.
func (t *Trainer) Step(batch []*Example, rate float32) float32 {
	loss := t.differentiate(batch)
	const weightDecay = 0.02
	simd.Scale(1-rate*weightDecay, t.Weights)
	t.adam.Rate = rate
	t.adam.Descend(t.Weights, t.gradient)
	return loss
}

// differentiate leaves the gradient of the batch's mean loss in t.gradient.
func (t *Trainer) differentiate(batch []*Example) float32 {
	w := t.network.weights
	transpose(t.transposed.witness[1], w.witness[1], width)
	transpose(t.transposed.witness[2], w.witness[2], width)
	clear(t.gradient)
	var sum float32
	for _, example := range batch {
		loss, byLogOdds, byOffset := example.loss(t.network.Judge(&example.Evidence))
		sum += loss
		t.propagate(&example.Evidence, byLogOdds, byOffset)
	}
	simd.Scale(1/float32(len(batch)), t.gradient)
	return sum / float32(len(batch))
}

// loss is the cross-entropy of the event, plus a Cauchy loss on its timing,
// which a stray hit cannot pull far. The slopes are by log-odds and OffsetUnit.
func (e *Example) loss(verdict Verdict) (loss, byLogOdds, byOffset float32) {
	chance := layer.Sigmoid(verdict.LogOdds)
	if !e.Hit {
		return -float32(math.Log(float64(1-chance) + 1e-7)), chance, 0
	}
	const timingWeight = 1.5
	late := float32((verdict.Offset - e.Offset) / memory.OffsetUnit)
	loss = float32(timingWeight*math.Log1p(float64(late*late)) - math.Log(float64(chance)+1e-7))
	return loss, chance - 1, timingWeight * 2 * late / (1 + late*late)
}

func (t *Trainer) propagate(evidence *memory.Evidence, byLogOdds, byOffset float32) {
	n := t.network
	var thought [ThoughtWidth]float32
	for i, slope := range [answers]float32{byLogOdds, byOffset} {
		simd.Axpy(slope, n.Thought[:], t.slopes.answer[i*ThoughtWidth:][:ThoughtWidth])
		simd.Axpy(slope, n.weights.answer[i*ThoughtWidth:][:ThoughtWidth], thought[:])
	}
	simd.Gate(thought[:], n.Thought[:])
	simd.MatMul(t.slopes.thought, n.hidden[:], thought[:], hiddenWidth, 1, ThoughtWidth, true)

	var hidden [hiddenWidth]float32
	simd.MatVec(hidden[:], n.weights.thought, thought[:])
	simd.Gate(hidden[:], n.hidden[:])
	simd.MatMul(t.slopes.hidden, n.summary[:], hidden[:], summaryWidth, 1, hiddenWidth, true)

	var pooled [width]float32
	simd.MatVec(pooled[:], n.weights.hidden[:width*hiddenWidth], hidden[:])
	pooled[1] += byOffset

	count := evidence.Count
	delta, below := t.delta[0][:count*width], t.delta[1][:count*width]
	t.unpool(delta, &pooled, count)
	for i := 2; i > 0; i-- {
		input := n.witness[i-1][:count*width]
		simd.MatMul(t.slopes.witness[i], input, delta, width, count, width, true)
		multiply(below, delta, t.transposed.witness[i], count, width, width)
		simd.Gate(below, input)
		delta, below = below, delta
	}
	simd.MatMul(t.slopes.witness[0], evidence.Witnesses[:count*inputs], delta, inputs, count, width, true)
}

// unpool carries the slopes by the summary back to each witness's scores and values.
func (t *Trainer) unpool(delta []float32, pooled *[width]float32, count int) {
	n := t.network
	clear(delta)
	for head := range heads {
		slopes := (*[headWidth]float32)(pooled[head*headWidth:])
		means := (*[headWidth]float32)(n.summary[head*headWidth:])
		for i, share := range n.shares[head][:count] {
			if share == 0 {
				continue
			}
			values := (*[headWidth]float32)(n.witness[2][i*width+head*headWidth:])
			out := (*[headWidth]float32)(delta[i*width+head*headWidth:])
			byScore := massScale * slopes[0]
			for k := 1; k < headWidth; k++ {
				out[k] = share * slopes[k]
				byScore += slopes[k] * (values[k] - means[k])
			}
			out[0] = share * byScore
		}
	}
}

func transpose(to, from []float32, side int) {
	for i, value := range from {
		to[i%side*side+i/side] = value
	}
}
