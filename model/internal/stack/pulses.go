package stack

import (
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/model/internal/memory"
)

// An input pulse is causal: it rises only once its hit or stroke has been heard.
const (
	hitDelay    seconds = 0.036
	strokeDelay seconds = 0.084
)

// The standard deviations of a pulse that drives a reservoir, and of one that Motor's readouts are taught.
const pulseWidth, targetWidth seconds = 0.015, 0.026

// pulses turns hits, or one drum's strokes, into the smooth train that drives the reservoirs.
type pulses struct {
	latest [8]struct {
		at     seconds
		height float32
	}
	count int
}

func (p *pulses) add(at seconds, height float32) {
	next := &p.latest[p.count%len(p.latest)]
	next.at, next.height = at, height
	p.count++
}

// value is the train at a moment, for pulses of a given width.
func (p *pulses) value(at, width seconds) (value float32) {
	for _, pulse := range &p.latest {
		if distance := at - pulse.at; distance < 3*width && pulse.height > 0 {
			value = max(value, pulse.height*memory.Bump(distance, width))
		}
	}
	return value
}

// senses is all that the reservoirs hear. In hindsight it is also the Motor layer's teacher.
type senses struct {
	hits    pulses
	strokes [drum.Kinds]pulses
	accents [drum.Kinds]pulses // the same, as high as they were strong
}

// drive is the height of each input pulse in one tick.
type drive struct {
	hit   float32
	drums [drum.Kinds]float32
}

func (s *senses) drive(now seconds) drive {
	d := drive{hit: s.hits.value(now-hitDelay, pulseWidth)}
	for which := range s.strokes {
		d.drums[which] = s.accents[which].value(now-strokeDelay, pulseWidth)
	}
	return d
}

// drumsAt is those that were struck with one of the latest hits.
func (s *senses) drumsAt(hit seconds) (set drum.Set) {
	for which := range drum.Kind(drum.Kinds) {
		for _, stroke := range &s.strokes[which].latest {
			if stroke.height > 0 && (stroke.at-hit).Abs() < memory.Window {
				set = set.With(which)
			}
		}
	}
	return set
}

// Motor's readouts forecast any hit, and then each drum.
const (
	anyHit       = 0
	firstDrum    = 1
	motorTargets = firstDrum + drum.Kinds
)

func (s *senses) teach(at seconds, targets []float32) {
	targets[anyHit] = s.hits.value(at, targetWidth)
	for which := range s.strokes {
		targets[firstDrum+which] = s.strokes[which].value(at, targetWidth)
	}
}
