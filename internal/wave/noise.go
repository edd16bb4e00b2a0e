package wave

import "math/rand/v2"

const (
	noiseOffsets = 4096
	// noiseFloor keeps a field that is left alone from decaying into denormal
	// numbers, which many processors handle a hundred times slower.
	noiseFloor = 1e-9
)

// noise is a table of Gaussian values read at random offsets. Drawing 4,800
// fresh values would cost many times the rest of a step.
type noise struct {
	table   []float32
	seed    uint64
	offsets rand.PCG
}

func newNoise(deviation float64, seed uint64) noise {
	n := noise{table: make([]float32, noiseOffsets+Cells), seed: seed}
	random := rand.New(rand.NewPCG(seed, 1))
	// Each value returns negated half a period on, so that every unit's noise
	// has a mean of exactly zero.
	for i := range n.table {
		if i < noiseOffsets/2 {
			n.table[i] = float32(max(deviation, noiseFloor) * random.NormFloat64())
		} else {
			n.table[i] = -n.table[i-noiseOffsets/2]
		}
	}
	n.rewind()
	return n
}

func (n *noise) rewind() {
	n.offsets.Seed(n.seed, 2)
}

func (n *noise) draw() *[Cells]float32 {
	return (*[Cells]float32)(n.table[n.offsets.Uint64()%noiseOffsets:])
}
