package stack

import (
	"math"

	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/wave"
	"github.com/livetap/livetap/model/internal/attention"
)

const (
	leak = 0.03
	// settleTicks is how long after a moment every hit and stroke near it has been heard.
	settleTicks ticks = 18
	// Targets are smooth, so a sample every few ticks says all there is.
	sampleTicks ticks = 4
	// penaltyFloor keeps the first few samples from being overfitted.
	penaltyFloor = 0.003
	// refineTicks is the time between two turns of the solver.
	refineTicks ticks = 64
	// biasFeature is a constant input of each readout, about as large as a p unit.
	biasFeature = 0.15
	// skillRate makes a readout's record a mean over about two seconds.
	skillRate = 0.012
	// sayPower favours the fit that has lately missed less: a tenth less doubles its say.
	sayPower = 8
)

// liveWaves is the reservoir of a live layer. Its wiring is fixed, and the user's seed sets the noise.
func liveWaves(wiring, noiseSeed uint64, courant, damping, velocityDamping float64) wave.Config {
	return wave.Config{
		Courant: courant, Leak: leak, Damping: damping, VelocityDamping: velocityDamping, Noise: 1e-3, Roughness: 0.8,
		Seed: wiring, NoiseSeed: noiseSeed<<2 | wiring,
	}
}

// fit is one way to fit a readout.
type fit struct {
	memory  seconds
	penalty float64
	// steps of the solver in each turn. With few, the weights move smoothly and follow only what lasts.
	steps int
}

// teacher writes what each readout should have said of a moment that has passed.
type teacher func(at seconds, targets []float32)

// forecaster is a reservoir with readouts that see nothing but its p units, and
// keep learning to say what a teacher will say of the moment lead ticks ahead.
type forecaster struct {
	*layer.Layer
	lead ticks
	// phase staggers the layers, so that they do not all learn in one tick.
	phase    ticks
	silenced bool

	features []float32
	past     []float32 // a ring of sampled features, each waiting for its targets
	slots    ticks
	targets  []float32
	fits     []fit
	ridges   []*layer.Ridge
	// readouts has one for each target and fit, and forecasts their mean for each target.
	readouts  [][]readout
	forecasts []trace
}

// readout is the output for one target of one fit, and how it has lately done.
type readout struct {
	trace
	power, missed float32 // mean squares of the target, and of the error
	say           float32 // its weight among the fits
}

func newForecaster(wiring layer.Config, targets int, lead, phase ticks, silenced bool, fits ...fit) *forecaster {
	features := wiring.Probes + 1
	f := &forecaster{
		Layer: layer.New(wiring), lead: lead, phase: phase, silenced: silenced, fits: fits,
		features: make([]float32, features), slots: (lead+settleTicks)/sampleTicks + 1,
		targets: make([]float32, targets), forecasts: make([]trace, targets),
	}
	f.features[wiring.Probes] = biasFeature
	f.past = make([]float32, int(f.slots)*features)
	for range targets {
		f.readouts = append(f.readouts, make([]readout, len(fits)))
	}
	for _, way := range fits {
		f.ridges = append(f.ridges, layer.NewRidge(layer.RidgeConfig{
			Features: features, Targets: targets, Penalty: way.penalty, Floor: penaltyFloor,
			Keep: math.Exp(-float64(sampleTicks.seconds() / way.memory)),
		}))
	}
	return f
}

// read learns what there is to learn, and brings the forecasts up to date with the waves.
func (f *forecaster) read(now ticks, learning bool, teach teacher) {
	if f.silenced {
		return
	}
	f.Probe(f.features)
	if turn := now + f.phase; turn%sampleTicks == 0 {
		slot := f.past[int(turn/sampleTicks%f.slots)*len(f.features):][:len(f.features)]
		if learning {
			teach((now - f.slots*sampleTicks + f.lead).seconds(), f.targets)
			f.learn(slot, turn)
		}
		copy(slot, f.features)
	}
	for target, readouts := range f.readouts {
		var sum, says float32
		for i, ridge := range f.ridges {
			r := &readouts[i]
			r.push(ridge.ReadTarget(target, f.features))
			sum, says = sum+r.say*r.trace[0], says+r.say
		}
		f.forecasts[target].push(sum / max(says, 1e-9))
	}
}

func (f *forecaster) learn(features []float32, turn ticks) {
	for i, ridge := range f.ridges {
		for target, wanted := range f.targets {
			r, miss := &f.readouts[target][i], wanted-ridge.ReadTarget(target, features)
			r.power += skillRate * (wanted*wanted + 1e-9 - r.power)
			r.missed += skillRate * (miss*miss + 1e-9 - r.missed)
			r.say = float32(math.Pow(float64(r.missed)+1e-3, -sayPower))
		}
		ridge.Learn(features, f.targets...)
		if (turn+ticks(i)*sampleTicks)%refineTicks == 0 {
			ridge.Refine(f.fits[i].steps)
		}
	}
}

// skill is the share of the target's recent power that the readout explained.
func (r *readout) skill() float32 { return max(0, (r.power-r.missed)/(r.power+1e-3)) }

// skill is that of a target's best readout.
func (f *forecaster) skill(target int) (best float32) {
	for i := range f.readouts[target] {
		best = max(best, f.readouts[target][i].skill())
	}
	return best
}

// describe tells Higher Cognition what a readout expects at the latest Tatum peak.
func (f *forecaster) describe(target, fit int) attention.Forecast {
	if f.silenced {
		return attention.Forecast{}
	}
	r := &f.readouts[target][fit]
	return attention.Forecast{Curve: r.curve(), Skill: skillScale.Of(r.skill())}
}

// forget empties the readouts. The waves die down by themselves.
func (f *forecaster) forget() {
	clear(f.past)
	for _, readouts := range f.readouts {
		clear(readouts)
	}
	for _, ridge := range f.ridges {
		ridge.Reset()
	}
}
