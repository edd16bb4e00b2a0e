// Package attention is Higher Cognition's pretrained judgement. It weighs what
// each echo in the memory says about a coming position, and answers whether a
// hit will fall there, and how early or late.
package attention

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	inputs = memory.WitnessFeatures
	width  = 32 // of each layer that a witness passes through

	// A witness ends as a score and seven values for each head. A head averages
	// the values by the softmax of the scores. Head 0 hears only the witnesses
	// that saw a hit, and its first value is a correction to their HitOffset.
	heads     = 4
	headWidth = width / heads

	summaryWidth = width + memory.ContextFeatures
	hiddenWidth  = 64
	// ThoughtWidth is the size of the last hidden layer.
	ThoughtWidth = 32
	answers      = 2
)

// Size is the number of weights.
const Size = (inputs+2*width)*width + summaryWidth*hiddenWidth + hiddenWidth*ThoughtWidth + answers*ThoughtWidth

// matrices are views of one list of weights. Each has a row for each input,
// except answer, which has one for each output. There are no biases, because
// the features include a constant.
type matrices struct {
	witness                 [3][]float32
	hidden, thought, answer []float32
}

func split(weights []float32) matrices {
	take := func(n int) []float32 {
		part := weights[:n]
		weights = weights[n:]
		return part
	}
	return matrices{
		witness: [3][]float32{take(inputs * width), take(width * width), take(width * width)},
		hidden:  take(summaryWidth * hiddenWidth),
		thought: take(hiddenWidth * ThoughtWidth),
		answer:  take(answers * ThoughtWidth),
	}
}

// Verdict is the network's answer about a position.
type Verdict struct {
	LogOdds float32        // of a hit
	Offset  memory.Seconds // from the position to that hit
}

// Network holds the weights and the activity of the latest Judge.
type Network struct {
	weights matrices
	witness [3][memory.MostWitnesses * width]float32
	shares  [heads][memory.MostWitnesses]float32
	summary [summaryWidth]float32
	hidden  [hiddenWidth]float32
	// Thought is the last hidden layer, for a readout that learns on line.
	Thought [ThoughtWidth]float32
}

// New builds a network on Size weights, which it does not copy.
func New(weights []float32) *Network { return &Network{weights: split(weights)} }

// Judge weighs the evidence.
func (n *Network) Judge(evidence *memory.Evidence) Verdict {
	count := evidence.Count
	input := evidence.Witnesses[:count*inputs]
	for i, weights := range n.weights.witness {
		output := n.witness[i][:count*width]
		multiply(output, input, weights, count, len(weights)/width, width)
		if i < 2 {
			simd.Gate(output, output)
		}
		input = output
	}
	for i := range count {
		input[i*width+1] += evidence.Witnesses[i*inputs+memory.HitOffset]
	}
	for head := range heads {
		n.pool(head, evidence)
	}
	copy(n.summary[width:], evidence.Context[:])
	multiply(n.hidden[:], n.summary[:], n.weights.hidden, 1, summaryWidth, hiddenWidth)
	simd.Gate(n.hidden[:], n.hidden[:])
	multiply(n.Thought[:], n.hidden[:], n.weights.thought, 1, hiddenWidth, ThoughtWidth)
	simd.Gate(n.Thought[:], n.Thought[:])
	offset := n.summary[1] + simd.Dot(n.weights.answer[ThoughtWidth:], n.Thought[:])
	return Verdict{
		LogOdds: simd.Dot(n.weights.answer[:ThoughtWidth], n.Thought[:]),
		Offset:  memory.Seconds(offset) * memory.OffsetUnit,
	}
}

// massScale brings the logarithm of a head's total score to about ±1.
const massScale = 0.25

// pool fills a head's part of the summary: its total score, then its averages.
// A silent witness with a score of zero takes part, so that none need be believed.
func (n *Network) pool(head int, evidence *memory.Evidence) {
	outputs, shares := n.witness[2][head*headWidth:], n.shares[head][:evidence.Count]
	heard := func(i int) bool { return head > 0 || evidence.Witnesses[i*inputs+memory.SawHit] > 0 }
	var top float32
	for i := range shares {
		if heard(i) {
			top = max(top, outputs[i*width])
		}
	}
	total := decay(top)
	for i := range shares {
		shares[i] = 0
		if heard(i) {
			shares[i] = decay(top - outputs[i*width])
			total += shares[i]
		}
	}
	simd.Scale(1/total, shares)
	var sum [headWidth]float32
	for i, share := range shares {
		if share > 0 {
			for k, value := range (*[headWidth]float32)(outputs[i*width:]) {
				sum[k] += share * value
			}
		}
	}
	sum[0] = massScale * (top + float32(math.Log(float64(total))))
	copy(n.summary[head*headWidth:], sum[:])
}

// decay is exp(-x) for x ≥ 0, and zero where that is too small to matter.
func decay(x float32) float32 {
	if x > 12 {
		return 0
	}
	x /= 16
	y := 1 / (1 + x*(1+x*(0.5+x*(1.0/6+x/24))))
	y *= y
	y *= y
	y *= y
	return y * y
}

func multiply(product, a, b []float32, rows, inner, columns int) {
	clear(product)
	simd.MatMul(product, a, b, rows, inner, columns, false)
}
