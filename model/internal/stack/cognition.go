package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// mostOffset is how far a tap may be moved from its Tatum peak.
	mostOffset seconds = 0.028
	// expectationWidth is the standard deviation of the pulse sent to Motor.
	expectationWidth seconds = 0.014
	// silentPulse is the pulse's height at a silent position: Motor would tap it, unless suppressed.
	silentPulse = 0.4

	// The readout corrects gently, since a minute brings only a few hundred positions.
	learningRate, weightDecay = 0.001, 0.002
	registerWeight            = 0.3
	biasRate                  = 0.01
)

// What a position's chance leads to.
const (
	// silentBelow is a little under a half, which suits the F-measure.
	silentBelow = 0.42
	// The best threshold is half the F-measure, which is lower where hits are doubtful. It falls by this share of the usual doubt.
	doubtBoldness = 0.5
	// restBelow is stricter, because an announced rest is a claim of its own.
	restBelow = 0.17
	// A position this close after a tap needs a chance of twinChance to be tapped too.
	twinGap    seconds = 0.08
	twinChance float32 = 0.6
)

// echoCognition is the full model's Higher Cognition. A pretrained network
// weighs the echoes and the waves' forecasts, and a logistic readout of its last
// layer and of the register corrects it for the drummer at hand.
type echoCognition struct {
	*positions
	config   Config
	memory   *memory.Memory
	senses   *senses
	network  *attention.Network
	input    attention.Input
	readout  *layer.Logistic
	features [attention.ThoughtWidth + spanPositions + 1]float32
	drums    drumReadouts
	bias     seconds // how much later than the network says this drummer plays
}

func newEchoCognition(config Config, working *positions, remembered *memory.Memory, heard *senses) *echoCognition {
	c := &echoCognition{positions: working, config: config, memory: remembered, senses: heard, network: attention.New(config.Weights)}
	c.readout = layer.NewLogistic(len(c.features), learningRate, weightDecay)
	return c
}

// judge takes the position that was opened last. A silent one is a rest if it
// lies on the grid and a hit is unlikely enough.
func (c *echoCognition) judge(p *position, pulse beatGrid, cues attention.Cues) (silent, rest bool) {
	before := c.get(c.judged - 2)
	c.memory.Recall(memory.Query{At: p.peak, Previous: before.peak, Beat: pulse.anchor, BeatPeriod: pulse.period}, &c.input.Evidence)
	c.input.Cues = cues
	verdict := c.network.Judge(&c.input)
	p.weighed, p.verdict = true, verdict
	copy(p.thought[:], c.network.Thought())
	p.at += max(-mostOffset, min(verdict.Offset+c.bias, mostOffset))
	p.hit = nn.Sigmoid(verdict.LogOdds + c.readout.LogOdds(c.featuresOf(p)))
	for which := range p.drums {
		p.drums[which] = p.hit * c.drums.chance(which, p)
	}
	least := silentBelow - doubtBoldness*c.memory.UsualDoubt()
	switch {
	case before.pulse >= silentBelow && p.peak-before.at < twinGap && p.hit < twinChance:
		// So soon after a tap, the same hit is probably meant, and a rest would swallow the tap too.
		return false, false
	case p.hit >= least:
		p.pulse = max(p.hit, silentBelow)
		return false, false
	}
	p.at, p.pulse = p.peak, silentPulse
	return true, p.hit < restBelow && c.memory.OnGrid(p.peak)
}

func (c *echoCognition) featuresOf(p *position) []float32 {
	register := c.features[copy(c.features[:], p.thought[:]):]
	copy(register, p.register[:])
	for i := range spanPositions {
		register[i] *= registerWeight
	}
	return c.features[:]
}

// learn takes the position that was settled last.
func (c *echoCognition) learn(p *position) {
	c.readout.Learn(c.featuresOf(p), p.verdict.LogOdds, truth(p.event))
	if p.hit >= silentBelow && p.late.Abs() < mostOffset {
		c.bias += biasRate * p.late
	}
	// Its strokes may be still to come, but those of the one before are not.
	if before := c.get(c.settled - 2); before.weighed && before.event {
		if played := c.senses.drumsAt(before.at + before.late); played != 0 {
			c.drums.learn(before, played)
		}
	}
}

// expectation is a narrow pulse at each open position. It tells Motor when.
func (c *echoCognition) expectation(at seconds) (sum float32) {
	if c.config.Without&Expectation != 0 {
		return 0
	}
	for n := c.settled; n < c.judged; n++ {
		p := c.get(n)
		sum += p.pulse * memory.Bump(p.at-at, expectationWidth)
	}
	return sum
}

func (c *echoCognition) forget() {
	c.bias, c.drums = 0, drumReadouts{}
	c.readout.Reset()
}
