package stack

import (
	"math"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/simd"
)

const (
	// settleTicks is how long after a moment every hit near it has been heard.
	settleTicks ticks = 12
	// Targets are smooth, so a sample every few ticks says all there is.
	sampleTicks ticks = 4
	refineTicks ticks = 16
	refineSteps       = 4
	skillRate         = 0.012
)

// fit is one way to calibrate a readout.
type fit struct {
	memory         seconds
	penalty, floor float64
}

// calibration is a set of readouts of one feature vector, which keep learning
// to predict a target so many ticks ahead. Each adds its own correction to a
// prior readout, if there is one.
type calibration struct {
	features []float32
	prior    []float32
	ridges   []*layer.Ridge
	lead     ticks
	past     []float32 // a ring of sampled features, each waiting for its target
	slots    ticks
	// phase staggers the layers, so that they do not all learn in one tick.
	phase ticks
	// The recent mean squares of the target, and of each readout's error.
	power  float32
	errors [2]float32
}

func newCalibration(features int, prior []float32, lead, phase ticks, fits ...fit) *calibration {
	c := &calibration{
		features: make([]float32, features), prior: prior, lead: lead, phase: phase,
		slots: (lead+settleTicks)/sampleTicks + 1,
	}
	c.past = make([]float32, int(c.slots)*features)
	for _, f := range fits {
		c.ridges = append(c.ridges, layer.NewRidge(layer.RidgeConfig{
			Features: features, Penalty: f.penalty, Floor: f.floor,
			Keep: math.Exp(-float64(sampleTicks.seconds() / f.memory)),
		}))
	}
	return c
}

// read is the output of one of the readouts for the present features.
func (c *calibration) read(readout int) float32 {
	return c.readPrior(c.features) + c.ridges[readout].Read(c.features)
}

func (c *calibration) readPrior(features []float32) float32 {
	if c.prior == nil {
		return 0
	}
	return simd.Dot(c.prior, features)
}

// learn stores the present features, and learns from those whose moment has
// passed, with what target says of that moment.
func (c *calibration) learn(m moment, target func(at seconds) float32) {
	now := m.now + c.phase
	if now%sampleTicks == 0 {
		slot := c.past[int(now/sampleTicks%c.slots)*len(c.features):][:len(c.features)]
		if m.learning {
			at := m.now - c.slots*sampleTicks + c.lead
			residual := target(at.seconds()) - c.readPrior(slot)
			c.power += skillRate * (residual*residual + 1e-9 - c.power)
			for i, ridge := range c.ridges {
				miss := residual - ridge.Read(slot)
				c.errors[i] += skillRate * (miss*miss + 1e-9 - c.errors[i])
				ridge.Learn(slot, residual)
			}
		}
		copy(slot, c.features)
	}
	for i, ridge := range c.ridges {
		if m.learning && (now+ticks(i)*sampleTicks)%refineTicks == 0 {
			ridge.Refine(refineSteps)
		}
	}
}

// skill is the share of the target's recent power that a readout explained.
func (c *calibration) skill(readout int) float32 {
	return max(0, (c.power-c.errors[readout])/(c.power+1e-3))
}

func (c *calibration) reset() {
	c.power, c.errors = 0, [2]float32{}
	clear(c.past)
	for _, ridge := range c.ridges {
		ridge.Reset()
	}
}
