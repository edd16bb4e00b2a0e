package stack

import "github.com/livetap/livetap/model/internal/memory"

const (
	// An input pulse is causal: it rises only once its hit has been heard.
	pulseDelay seconds = 0.036
	pulseWidth seconds = 0.012
)

// pulses turns hits into the smooth train that drives the reservoirs.
type pulses struct {
	hits  [4]seconds
	count int
}

func (p *pulses) add(at seconds) {
	p.hits[p.count%len(p.hits)] = at
	p.count++
}

func (p *pulses) value(now seconds) float32 {
	var value float32
	for _, at := range p.hits[:min(p.count, len(p.hits))] {
		value = max(value, memory.Bump(now-at-pulseDelay, pulseWidth))
	}
	return value
}
