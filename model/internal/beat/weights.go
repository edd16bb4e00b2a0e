package beat

import (
	_ "embed"
	"slices"
	"sync"

	"github.com/livetap/livetap/internal/nn"
)

//go:generate go run ./internal/train -takes $GMD -voices $VOICES -fonts $FONTS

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
	Panel [Jurors]nn.Layers // each from Cues to Opinions
	Bar   nn.Layers         // recurrent units that take a Figure, and a layer from them to the evidence for the Readings
}

// NewNetworks returns weights of zero.
func NewNetworks() (n Networks) {
	const jurorUnits, barUnits = 32, 64
	for i := range n.Panel {
		n.Panel[i] = nn.NewLayers(nn.Width[Cues](), jurorUnits, jurorUnits, Opinions)
	}
	n.Bar = append(nn.NewRecurrentLayers(nn.Width[Figure](), barUnits), nn.NewDense(barUnits, Readings))
	return n
}

func (n Networks) layers() nn.Layers { return append(slices.Concat(n.Panel[:]...), n.Bar...) }

// Encode returns the weight file.
func (n Networks) Encode() []byte {
	return n.layers().Encode(nn.Layout[Cues](), nn.Layout[Figure]())
}

// Decode sets the weights from a file.
func (n Networks) Decode(file []byte) error {
	return n.layers().Decode(file, nn.Layout[Cues](), nn.Layout[Figure]())
}
