package onset

import (
	_ "embed" // for the weights
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/livetap/livetap/onset/internal/mlp"
)

//go:generate go run ./internal/train -out weights.bin

//go:embed weights.bin
var packedWeights []byte

var loadWeights = sync.OnceValues(func() (mlp.Weights, error) {
	weights := mlp.NewWeights()
	if n, err := binary.Decode(packedWeights, binary.LittleEndian, []float32(weights)); err != nil || n != len(packedWeights) {
		return nil, fmt.Errorf("the onset weights have %d bytes, not the network's %d: run go generate ./onset",
			len(packedWeights), binary.Size([]float32(weights)))
	}
	return weights, nil
})
