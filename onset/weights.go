package onset

import (
	_ "embed" // for the weights
	"fmt"
	"sync"

	"github.com/livetap/livetap/onset/internal/listener"
)

//go:generate go run ./internal/train -takes $GMD -voices $VOICES -fonts $FONTS

//go:embed weights.bin
var weightFile []byte

var loadWeights = sync.OnceValues(func() (listener.Weights, error) {
	weights := listener.NewWeights()
	if err := weights.Layers().Decode(weightFile, listener.Layouts()...); err != nil {
		return weights, fmt.Errorf("onset: %w", err)
	}
	weights.Layers().Pack()
	return weights, nil
})
