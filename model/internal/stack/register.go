package stack

import (
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/internal/nn"
)

const (
	registerRate, registerDecay = 0.03, 0.001
	// rehearsals is how many earlier positions are learned again with each new one. They stand in for the paper's epochs.
	rehearsals = 6
	// A wrong suppression loses a tap that the waves had right, so the register must be sure.
	registerSilentBelow = 0.25
	// Nor does it suppress until few enough of its latest calls for silence were wrong.
	mostWrong, wrongAtFirst, wrongRate = 0.12, 0.18, 0.08
	// A rest is announced only if Motor's own forecast is this low too.
	restForecastBelow = 0.25
)

// registerCognition is the paper's Higher Cognition: a logistic readout of the
// register says whether a position will sound, and all that it can do is suppress.
type registerCognition struct {
	*positions
	readout   *layer.Logistic
	rehearsed int
	wrong     float32 // the recent share of its calls for silence
}

func newRegisterCognition(working *positions) *registerCognition {
	return &registerCognition{positions: working, readout: layer.NewLogistic(spanPositions+1, registerRate, registerDecay), wrong: wrongAtFirst}
}

// judge takes the position that was opened last, and Motor's forecast for it.
func (c *registerCognition) judge(p *position, forecast chances) (silent, rest bool) {
	p.hit, p.drums = nn.Sigmoid(c.readout.LogOdds(p.register[:])), forecast.drums
	silent = p.hit < registerSilentBelow && c.wrong < mostWrong
	return silent, silent && forecast.hit < restForecastBelow
}

func (c *registerCognition) learn(latest *position) {
	if latest.hit < registerSilentBelow {
		c.wrong += wrongRate * (truth(latest.event) + 1e-9 - c.wrong)
	}
	c.readout.Learn(latest.register[:], 0, truth(latest.event))
	kept := c.settled - max(0, c.judged-positionRoom)
	for range min(rehearsals, kept) {
		c.rehearsed++
		p := c.get(c.settled - 1 - c.rehearsed%kept)
		c.readout.Learn(p.register[:], 0, truth(p.event))
	}
}

func (c *registerCognition) forget() {
	c.wrong = wrongAtFirst
	c.readout.Reset()
}
