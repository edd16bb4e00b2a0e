package layer

import (
	"cmp"

	"github.com/livetap/livetap/internal/simd"
)

// batchSamples is how many samples join XᵀX at once, which takes hardly longer than one.
const batchSamples = 16

// RidgeConfig sizes a Ridge.
type RidgeConfig struct {
	Features int     // fastest as a multiple of 32
	Targets  int     // zero for one
	Keep     float64 // share of the past that survives each Learn; 1 never forgets
	Penalty  float64 // as a share of the mean diagonal of XᵀX
	Floor    float64 // added to the penalty, so that the first few samples are not overfitted
}

// Ridge is linear readouts of the same features, fitted by ridge regression
// with forgetting. They share XᵀX, so a further target costs little. The fit is
// refined a few conjugate-gradient steps at a time from the last solution, so
// no single tick pays for a whole one.
type Ridge struct {
	// Weights has a row for each target, and so have cross and the solver's vectors.
	Weights []float32

	config      RidgeConfig
	gram, cross []float32
	taught      int // the leading targets that have ever been other than zero
	// XᵀX is gram times gramScale, so that forgetting need not touch all of it.
	gramScale float32
	// The samples that gram still lacks, and the same over their gramScale.
	batch, weighted []float32

	residual, direction, product []float32
	sizes                        []float32 // each residual's square
}

// NewRidge builds readouts that answer zero.
func NewRidge(config RidgeConfig) *Ridge {
	config.Targets = cmp.Or(config.Targets, 1)
	rows := func(count int) []float32 { return make([]float32, count*config.Features) }
	return &Ridge{
		Weights: rows(config.Targets), config: config, gram: rows(config.Features), cross: rows(config.Targets),
		batch: rows(batchSamples)[:0], weighted: rows(batchSamples)[:0], gramScale: 1,
		residual: rows(config.Targets), direction: rows(config.Targets), product: rows(config.Targets),
		sizes: make([]float32, config.Targets),
	}
}

func (r *Ridge) row(matrix []float32, target int) []float32 {
	return matrix[target*r.config.Features:][:r.config.Features]
}

// Read is the output for the first target.
func (r *Ridge) Read(features []float32) float32 { return r.ReadTarget(0, features) }

// ReadTarget is the output for any.
func (r *Ridge) ReadTarget(target int, features []float32) float32 {
	return simd.Dot(r.row(r.Weights, target), features)
}

// Learn adds one sample. The weights move at the next Refine.
func (r *Ridge) Learn(features []float32, targets ...float32) {
	keep := float32(r.config.Keep)
	r.gramScale *= keep
	r.batch, r.weighted = append(r.batch, features...), append(r.weighted, features...)
	simd.Scale(1/r.gramScale, r.weighted[len(r.weighted)-len(features):])
	if len(r.batch) == cap(r.batch) {
		r.addBatch()
	}
	for i, target := range targets {
		if target != 0 {
			r.taught = max(r.taught, i+1)
		}
		if i < r.taught {
			simd.Scale(keep, r.row(r.cross, i))
			// The addend keeps a target that has fallen silent out of the denormal range.
			simd.Axpy(target+1e-9, features, r.row(r.cross, i))
		}
	}
}

func (r *Ridge) addBatch() {
	n := r.config.Features
	if len(r.batch) > 0 {
		simd.MatMul(r.gram, r.weighted, r.batch, n, len(r.batch)/n, n, true)
	}
	r.batch, r.weighted = r.batch[:0], r.weighted[:0]
	if r.gramScale < 1e-3 {
		simd.Scale(r.gramScale, r.gram)
		r.gramScale = 1
	}
}

// Refine takes up to steps conjugate-gradient steps towards the solution of
// (XᵀX + λI)w = Xᵀy.
func (r *Ridge) Refine(steps int) {
	r.addBatch()
	penalty := r.penalty()
	r.apply(r.Weights, penalty)
	copy(r.residual, r.cross)
	simd.Axpy(-1, r.product, r.residual)
	copy(r.direction, r.residual)
	for target := range r.taught {
		r.sizes[target] = simd.Dot(r.row(r.residual, target), r.row(r.residual, target))
	}
	for moved := true; steps > 0 && moved; steps-- {
		r.apply(r.direction, penalty)
		moved = false
		for target := range r.taught {
			moved = r.descend(target) || moved
		}
	}
}

// descend takes one target's step, unless float32 has nothing more to give.
func (r *Ridge) descend(target int) (moved bool) {
	cross, residual := r.row(r.cross, target), r.row(r.residual, target)
	direction, product := r.row(r.direction, target), r.row(r.product, target)
	size, curvature := r.sizes[target], simd.Dot(direction, product)
	if size <= 1e-12*simd.Dot(cross, cross)+1e-20 || curvature <= 0 {
		return false
	}
	simd.Axpy(size/curvature, direction, r.row(r.Weights, target))
	simd.Axpy(-size/curvature, product, residual)
	r.sizes[target] = simd.Dot(residual, residual)
	simd.Scale(r.sizes[target]/size, direction)
	simd.Axpy(1, residual, direction)
	return true
}

// Reset forgets every sample.
func (r *Ridge) Reset() {
	clear(r.Weights)
	clear(r.gram)
	clear(r.cross)
	r.batch, r.weighted, r.taught = r.batch[:0], r.weighted[:0], 0
}

func (r *Ridge) penalty() float32 {
	n := r.config.Features
	var trace float32
	for i := range n {
		trace += r.gram[i*n+i]
	}
	return float32(r.config.Penalty)*r.gramScale*trace/float32(n) + float32(r.config.Floor)
}

// apply sets product to (XᵀX + λI) times each taught row of vectors.
func (r *Ridge) apply(vectors []float32, penalty float32) {
	n := r.config.Features
	vectors, product := vectors[:r.taught*n], r.product[:r.taught*n]
	clear(r.product)
	if r.taught == 1 {
		simd.MatVec(product, r.gram, vectors)
	} else {
		simd.MatMul(product, vectors, r.gram, r.taught, n, n, false)
	}
	simd.Scale(r.gramScale, product)
	simd.Axpy(penalty, vectors, product)
}
