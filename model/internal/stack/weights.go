package stack

import (
	_ "embed"
	"sync"

	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/model/internal/attention"
)

//go:generate go run ../pretrain -o weights.bin
//go:embed weights.bin
var embedded []byte

// Weights are what was learned before the first hit.
type Weights struct {
	Tatum     *nn.Dense
	Cognition nn.Layers
}

// Untrained returns weights that are all zero.
func Untrained() Weights { return Weights{nn.NewDense(TatumFeatures, 1), attention.NewLayers()} }

// Pretrained returns the embedded weights, which must not be changed.
var Pretrained = sync.OnceValues(func() (Weights, error) {
	w := Untrained()
	return w, w.layers().Decode(embedded, attention.Layout())
})

// Encode returns the weight file.
func (w Weights) Encode() []byte { return w.layers().Encode(attention.Layout()) }

func (w Weights) layers() nn.Layers { return append(nn.Layers{w.Tatum}, w.Cognition...) }
