package stack

import (
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/layer"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// positionRoom holds a whole cycle of positions, and those still to come.
	positionRoom = 64
	// spanPositions is the length of the working memory's register.
	spanPositions = 32
	// heardTicks is how long after a moment a hit that would meet it has been heard.
	heardTicks ticks = 12
)

// chances are those of a hit at some moment, and of each drum.
type chances struct {
	hit   float32
	drums [drum.Kinds]float32
}

// position is Higher Cognition's verdict on one Tatum peak.
type position struct {
	peak, at seconds // before and after the verdict's offset
	chances
	pulse    float32 // its height in the expectation
	register [spanPositions + 1]float32
	// Once it is settled: whether a hit met it, and how late the nearest was.
	event bool
	late  seconds

	// What the full model's readouts need to learn from it.
	weighed bool
	verdict attention.Verdict
	field   [resonantCells]float32
	thought [attention.ThoughtWidth]float32
}

// positions is Higher Cognition's working memory: the latest positions, and the register of which ones sounded.
type positions struct {
	ring            [positionRoom]position
	judged, settled int
	span            layer.Span
}

func (r *positions) get(number int) *position { return &r.ring[(number+positionRoom)%positionRoom] }

// open adds the position of a Tatum peak.
func (r *positions) open(peak seconds) *position {
	r.span.Trigger()
	p := r.get(r.judged)
	r.judged++
	*p = position{peak: peak, at: peak}
	copy(p.register[:], r.span)
	return p
}

// settle closes the oldest open position once its moment has passed.
func (r *positions) settle(now ticks, remembered *memory.Memory) (p *position) {
	if p = r.get(r.settled); r.settled == r.judged || (now-heardTicks).seconds() < p.at {
		return nil
	}
	p.late = remembered.Nearest(p.at) - p.at
	p.event = p.late.Abs() <= memory.Window
	r.settled++
	r.span.Mark(r.judged-r.settled, p.event)
	return p
}

// near is the likeliest verdict about the positions near a moment.
func (r *positions) near(at seconds) (best chances) {
	for n := max(0, r.judged-positionRoom); n < r.judged; n++ {
		if p := r.get(n); (p.at-at).Abs() < memory.Window && p.hit > best.hit {
			best = p.chances
		}
	}
	return best
}

func (r *positions) forget() {
	r.span.Reset()
	*r = positions{span: r.span}
}

func truth(happened bool) float32 {
	if happened {
		return 1
	}
	return 0
}
