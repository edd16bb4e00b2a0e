package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/nn"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// positionRoom holds a whole cycle of positions, and those still to come.
	positionRoom = 64
	// spanPositions is the length of the working memory's register.
	spanPositions = 32
	// mostOffset is how far a tap may be moved from its Tatum peak.
	mostOffset seconds = 0.028
	// expectationWidth is the standard deviation of the pulse sent to Motor.
	expectationWidth seconds = 0.014
	// silentPulse is the pulse's height at a silent position: Motor would tap it, unless suppressed.
	silentPulse = 0.4

	// The readout corrects gently, since a minute brings only a few hundred positions.
	learningRate, weightDecay = 0.001, 0.002
	spanWeight                = 0.3
	biasRate                  = 0.01
)

// What a position's chance leads to.
const (
	// silentBelow is a little under a half, which suits the F-measure.
	silentBelow = 0.42
	// restBelow is stricter, because an announced rest is a claim of its own.
	restBelow = 0.17
	// A position this close after a tap needs a chance of twinChance to be tapped too.
	twinGap    seconds = 0.08
	twinChance float32 = 0.6
)

// position is Higher Cognition's verdict on one Tatum peak.
type position struct {
	peak, at seconds // before and after the verdict's offset
	prior    float32 // the pretrained log-odds
	chance   float32
	pulse    float32 // its height in the expectation
	features [attention.ThoughtWidth + spanPositions + 1]float32
}

// cognitionLayer is the working memory. At each Tatum peak it predicts event or
// silence: a pretrained network weighs the echoes, and a logistic readout of
// its last layer and of the register corrects it for the drummer at hand.
type cognitionLayer struct {
	config  Config
	memory  *memory.Memory
	network *attention.Network
	input   attention.Input
	span    layer.Span
	readout *layer.Logistic
	bias    seconds // how much later than the network says this drummer plays

	positions       [positionRoom]position
	judged, settled int
}

func newCognition(config Config, network *attention.Network, remembered *memory.Memory) *cognitionLayer {
	return &cognitionLayer{
		config: config, memory: remembered, network: network, span: layer.NewSpan(spanPositions),
		readout: layer.NewLogistic(len(position{}.features), learningRate, weightDecay),
	}
}

func (c *cognitionLayer) position(number int) *position { return &c.positions[number%positionRoom] }

// trigger judges the position of a Tatum peak. A silent one is announced as a
// rest if it lies on the grid and a hit is unlikely enough.
func (c *cognitionLayer) trigger(query memory.Query, waves attention.Waves) (silent bool, rest Cue) {
	query.Previous = query.At - 1
	if c.judged > 0 {
		query.Previous = c.position(c.judged - 1).peak
	}
	c.memory.Recall(query, &c.input.Evidence)
	c.input.Waves = waves
	if c.config.OnJudge != nil {
		c.config.OnJudge(query.At, &c.input)
	}
	verdict := c.network.Judge(&c.input)
	c.span.Trigger()
	p := c.position(c.judged)
	c.judged++
	p.peak, p.at, p.prior = query.At, query.At+max(-mostOffset, min(verdict.Offset+c.bias, mostOffset)), verdict.LogOdds
	copy(p.features[copy(p.features[:], c.network.Thought()):], c.span)
	for i := range spanPositions {
		p.features[attention.ThoughtWidth+i] *= spanWeight
	}
	p.chance = nn.Sigmoid(p.prior + c.readout.LogOdds(p.features[:]))
	// So soon after a tap, the same hit is probably meant, and a rest would swallow the tap too.
	if before := c.position(c.judged + positionRoom - 2); before.pulse >= silentBelow && p.peak-before.at < twinGap && p.chance < twinChance {
		p.pulse = 0
		return false, Cue{}
	}
	if p.chance >= silentBelow {
		p.pulse = p.chance
		return false, Cue{}
	}
	p.at, p.pulse = p.peak, silentPulse
	return true, Cue{Announced: p.chance < restBelow && c.memory.OnGrid(p.peak), At: p.peak}
}

// learn settles the oldest open position once its moment has passed. Hits
// without a beat teach nothing, or the readout would learn to tap on luck.
func (c *cognitionLayer) learn(m moment, rhythmic bool) {
	p := c.position(c.settled)
	if c.settled == c.judged || (m.now-settleTicks).seconds() < p.at {
		return
	}
	late := c.memory.Nearest(p.at) - p.at
	event := late.Abs() <= memory.Window
	c.settled++
	c.span.Mark(c.judged-c.settled, event)
	if m.learning && rhythmic {
		var target float32
		if event {
			target = 1
		}
		c.readout.Learn(p.features[:], p.prior, target)
		if p.chance >= silentBelow && late.Abs() < mostOffset {
			c.bias += biasRate * late
		}
	}
}

// expectation is a narrow pulse at each open position. It tells Motor when.
func (c *cognitionLayer) expectation(at seconds) float32 {
	if c.config.Without&Expectation != 0 {
		return 0
	}
	var sum float32
	for n := c.settled; n < c.judged; n++ {
		p := c.position(n)
		sum += p.pulse * memory.Bump(p.at-at, expectationWidth)
	}
	return sum
}

// chanceAt is the chance of a hit near at.
func (c *cognitionLayer) chanceAt(at seconds) float32 {
	var chance float32
	for n := max(0, c.judged-positionRoom); n < c.judged; n++ {
		if p := c.position(n); (p.at - at).Abs() < memory.Window {
			chance = max(chance, p.chance)
		}
	}
	return chance
}

func (c *cognitionLayer) reset() {
	c.positions, c.judged, c.settled, c.bias = [positionRoom]position{}, 0, 0, 0
	c.span.Reset()
	c.readout.Reset()
}
