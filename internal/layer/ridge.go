package layer

import "github.com/livetap/livetap/internal/simd"

// RidgeConfig sizes a Ridge.
type RidgeConfig struct {
	Features int
	Keep     float64 // share of the past that survives each Learn; 1 never forgets
	Penalty  float64 // as a share of the mean diagonal of XᵀX
	Floor    float64 // added to the penalty, so that the first few samples are not overfitted
}

// Ridge is a linear readout fitted by ridge regression with forgetting. The
// fit is refined a few conjugate-gradient steps at a time from the last
// solution, so no single tick pays for a whole one.
type Ridge struct {
	Weights []float32

	config                       RidgeConfig
	gram, cross                  []float32
	residual, direction, product []float32
}

// NewRidge builds a readout that answers zero.
func NewRidge(config RidgeConfig) *Ridge {
	vector := func() []float32 { return make([]float32, config.Features) }
	return &Ridge{
		Weights: vector(), config: config,
		gram: make([]float32, config.Features*config.Features), cross: vector(),
		residual: vector(), direction: vector(), product: vector(),
	}
}

// Read is the readout's output.
func (r *Ridge) Read(features []float32) float32 { return simd.Dot(r.Weights, features) }

// Learn adds one sample. The weights move at the next Refine.
func (r *Ridge) Learn(features []float32, target float32) {
	keep := float32(r.config.Keep)
	simd.Rank1(r.gram, keep, 1, features)
	simd.Scale(keep, r.cross)
	simd.Axpy(target, features, r.cross)
}

// Refine takes up to steps conjugate-gradient steps towards the solution of
// (XᵀX + λI)w = Xᵀy.
func (r *Ridge) Refine(steps int) {
	penalty := r.penalty()
	r.apply(r.Weights, penalty)
	copy(r.residual, r.cross)
	simd.Axpy(-1, r.product, r.residual)
	copy(r.direction, r.residual)
	size := simd.Dot(r.residual, r.residual)
	// Below this float32 has nothing more to give.
	solved := 1e-12*simd.Dot(r.cross, r.cross) + 1e-20
	for ; steps > 0 && size > solved; steps-- {
		r.apply(r.direction, penalty)
		curvature := simd.Dot(r.direction, r.product)
		if curvature <= 0 {
			return
		}
		simd.Axpy(size/curvature, r.direction, r.Weights)
		simd.Axpy(-size/curvature, r.product, r.residual)
		previous := size
		size = simd.Dot(r.residual, r.residual)
		simd.Scale(size/previous, r.direction)
		simd.Axpy(1, r.residual, r.direction)
	}
}

// Reset forgets every sample.
func (r *Ridge) Reset() {
	clear(r.Weights)
	clear(r.gram)
	clear(r.cross)
}

func (r *Ridge) penalty() float32 {
	n := r.config.Features
	var trace float32
	for i := range n {
		trace += r.gram[i*n+i]
	}
	return float32(r.config.Penalty)*trace/float32(n) + float32(r.config.Floor)
}

func (r *Ridge) apply(vector []float32, penalty float32) {
	simd.MatVec(r.product, r.gram, vector)
	simd.Axpy(penalty, vector, r.product)
}
