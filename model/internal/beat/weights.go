package beat

import (
	_ "embed"
	"slices"
	"sync"

	"github.com/livetap/livetap/internal/nn"
)

//go:generate go run ./internal/train -gmd $GMD -out weights.bin

//go:embed weights.bin
var packedWeights []byte

var trained = sync.OnceValue(func() Networks {
	networks := NewNetworks()
	if err := networks.Decode(packedWeights); err != nil {
		panic("beat: " + err.Error())
	}
	return networks
})

// Networks are the tracker's weights.
type Networks struct {
	Judge nn.Layers // from Cues to Opinions
	Bar   nn.Layers // recurrent units that take a Figure, and a layer from them to the evidence for the Readings
}

// NewNetworks returns weights of zero.
func NewNetworks() Networks {
	const barUnits = 64
	return Networks{
		Judge: nn.NewLayers(nn.Width[Cues](), 64, 32, Opinions),
		Bar:   append(nn.NewRecurrentLayers(nn.Width[Figure](), barUnits), nn.NewDense(barUnits, Readings)),
	}
}

// Encode returns the weight file.
func (n Networks) Encode() []byte {
	return slices.Concat(n.Judge, n.Bar).Encode(nn.Layout[Cues](), nn.Layout[Figure]())
}

// Decode sets the weights from a file.
func (n Networks) Decode(file []byte) error {
	return slices.Concat(n.Judge, n.Bar).Decode(file, nn.Layout[Cues](), nn.Layout[Figure]())
}
