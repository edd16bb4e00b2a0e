package stack

import (
	_ "embed"
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

//go:generate go run ../pretrain -o weights.bin
//go:embed weights.bin
var embedded []byte

// Weights are what was learned before the first hit.
type Weights struct {
	Tatum     []float32 // TatumFeatures of them
	Cognition []float32 // attention.Size of them
}

// Pretrained returns the embedded weights, which must not be changed.
var Pretrained = sync.OnceValue(func() Weights { return DecodeWeights(embedded) })

// Encode writes the weights in order, as little-endian float32.
func (w Weights) Encode() []byte {
	var data []byte
	for _, weight := range slices.Concat(w.Tatum, w.Cognition) {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(weight))
	}
	return data
}

// DecodeWeights reads what Encode wrote.
func DecodeWeights(data []byte) Weights {
	all := make([]float32, len(data)/4)
	for i := range all {
		all[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return Weights{Tatum: all[:TatumFeatures], Cognition: all[TatumFeatures:]}
}
