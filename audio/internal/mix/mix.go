// Package mix turns interleaved channels into one, causally.
//
// A plain average loses drums that are in anti-phase, and fades drums that sit
// on one channel of many. The mixer therefore inverts a channel that opposes
// the leading one, and divides by the number of channels that carry sound. A DC
// offset counts as no sound, and passes as it would through the plain average.
package mix

import (
	"fmt"
	"math"
)

const (
	spansPerSecond = 1000  // how often the weights follow what has been heard
	memorySeconds  = 30    // long, so that the weights do not move with the beat
	antiPhase      = 0.5   // the correlation beyond which a channel's sign changes
	faintest       = 1e-15 // bias; the square of a fainter one would be a denormal
	leadChange     = 4     // how many times the leader's energy a new leader needs
)

// Mixer mixes one stream. Its output does not depend on how the stream is cut
// into calls.
type Mixer struct {
	channels []channel
	only     int // the one channel to pass on, or -1 to mix
	leader   int // the channel whose phase the others are held against
	span     int // frames between updates of the weights
	left     int // frames until the next update

	frames float64 // how many the remembered sums hold
	bias   float32 // keeps a DC offset from stepping when the weights change
}

type channel struct {
	weight float32
	// The channel's samples, their square, and their product with the leader,
	// summed over this span.
	spanSum, spanEnergy, spanProduct float32
	// The same over the spans before, with forgetting: the mean, and the other
	// two about the mean.
	mean, energy, product float64
}

// New returns a mixer of all channels if pick is 0, and otherwise one that
// passes on that channel, counted from 1.
func New(channels, rateHz, pick int) (*Mixer, error) {
	if err := checkChannel(pick, channels); err != nil {
		return nil, err
	}
	span := max(1, rateHz/spansPerSecond)
	m := &Mixer{channels: make([]channel, channels), only: pick - 1, span: span, left: span}
	for i := range m.channels {
		m.channels[i].weight = 1 / float32(channels)
	}
	return m, nil
}

func checkChannel(channel, channels int) error {
	switch {
	case channel >= 0 && channel <= channels:
		return nil
	case channels == 1:
		return fmt.Errorf("there is no channel %d: the sound is mono", channel)
	}
	return fmt.Errorf("there is no channel %d: choose 1 to %d", channel, channels)
}

// Mix fills mono from as many frames of interleaved.
func (m *Mixer) Mix(mono, interleaved []float32) {
	count := len(m.channels)
	switch {
	case count == 1:
		copy(mono, interleaved)
		return
	case m.only >= 0:
		for i := range mono {
			mono[i] = interleaved[i*count+m.only]
		}
		return
	}
	for len(mono) > 0 {
		n := min(m.left, len(mono))
		if count == 2 {
			m.mixStereo(mono[:n], interleaved)
		} else {
			m.mixMany(mono[:n], interleaved)
		}
		mono, interleaved = mono[n:], interleaved[n*count:]
		if m.left -= n; m.left == 0 {
			m.left = m.span
			m.reweigh()
		}
	}
}

// mixStereo is mixMany with its sums in registers.
func (m *Mixer) mixStereo(mono, interleaved []float32) {
	left, right := &m.channels[0], &m.channels[1]
	follower := &m.channels[1-m.leader]
	leftWeight, rightWeight := left.weight, right.weight
	leftEnergy, rightEnergy, product := left.spanEnergy, right.spanEnergy, follower.spanProduct
	leftSum, rightSum, bias := left.spanSum, right.spanSum, m.bias
	for i := range mono {
		frame := interleaved[2*i : 2*i+2 : 2*i+2]
		l, r := frame[0], frame[1]
		mono[i] = leftWeight*l + rightWeight*r + bias
		leftSum += l
		rightSum += r
		leftEnergy += l * l
		rightEnergy += r * r
		product += l * r
	}
	left.spanEnergy, right.spanEnergy, follower.spanProduct = leftEnergy, rightEnergy, product
	left.spanSum, right.spanSum = leftSum, rightSum
}

func (m *Mixer) mixMany(mono, interleaved []float32) {
	count := len(m.channels)
	for i := range mono {
		frame := interleaved[i*count : (i+1)*count]
		lead := frame[m.leader]
		sum := m.bias
		for j, sample := range frame {
			c := &m.channels[j]
			sum += c.weight * sample
			c.spanSum += sample
			c.spanEnergy += sample * sample
			c.spanProduct += sample * lead
		}
		mono[i] = sum
	}
}

// reweigh sets the weights for the next span from the spans so far.
func (m *Mixer) reweigh() {
	loudest, heard := m.closeSpan()
	if !heard {
		return
	}
	if m.channels[loudest].energy > leadChange*m.channels[m.leader].energy {
		m.leader = loudest
		for i := range m.channels {
			m.channels[i].product = 0
		}
	}
	var levels float64
	for i := range m.channels {
		levels += math.Sqrt(m.channels[i].energy)
	}
	gain := math.Sqrt(m.channels[loudest].energy) / levels
	leader := m.channels[m.leader]
	average := 1 / float32(len(m.channels))
	m.bias = 0
	for i := range m.channels {
		c := &m.channels[i]
		sign := float64(c.weight)
		if i != m.leader && c.product*c.product > antiPhase*antiPhase*c.energy*leader.energy {
			sign = c.product * float64(leader.weight)
		}
		c.weight = float32(math.Copysign(gain, sign))
		m.bias += (average - c.weight) * float32(c.mean)
	}
	if math.Abs(float64(m.bias)) < faintest {
		m.bias = 0
	}
}

// closeSpan adds the span's sums to the remembered ones.
func (m *Mixer) closeSpan() (loudest int, heard bool) {
	const (
		keep = 1 - 1.0/(memorySeconds*spansPerSecond)
		tiny = 1e-30 // keeps a channel that falls silent out of the denormals
		// rounding is the share of a span's energy that a pure offset can leave behind.
		rounding = 1e-5
	)
	span := float64(m.span)
	m.frames = keep*m.frames + span
	perFrame, share := 1/span, span/m.frames
	leadMean := float64(m.channels[m.leader].spanSum) * perFrame
	leadStep := leadMean - m.channels[m.leader].mean
	for i := range m.channels {
		c := &m.channels[i]
		// The spread within the span, plus that between its mean and the remembered one.
		sum := float64(c.spanSum)
		step := sum*perFrame - c.mean
		between := step * span * (1 - share)
		energy := float64(c.spanEnergy) - sum*sum*perFrame + between*step
		product := float64(c.spanProduct) - sum*leadMean + between*leadStep
		if energy > rounding*float64(c.spanEnergy) && c.spanEnergy > 0 {
			heard = true
		} else {
			energy, product = 0, 0
		}
		c.mean += step*share + tiny
		c.energy = keep*c.energy + energy + tiny
		c.product = keep*c.product + product + tiny/4
		c.spanSum, c.spanEnergy, c.spanProduct = 0, 0, 0
		if c.energy > m.channels[loudest].energy {
			loudest = i
		}
	}
	return loudest, heard
}
