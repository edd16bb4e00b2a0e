package audio

import (
	"math"
	"math/bits"
	"sync/atomic"
	"time"
)

const (
	tapeLength = 3 * time.Second
	// The tape's speed is bent, by too little to hear, to hold its place
	// against the device's crystal. Beyond tapeSlip it is cut instead.
	tapeSlip     = 15 * time.Millisecond
	tapeCatchUp  = 2 * time.Second
	tapeMostBend = 0.002
)

// tape is continuous sound that is written ahead of time and played by the
// monotonic clock, at any output rate.
type tape struct {
	rate SampleRate
	// slots holds float32 bits. They are atomic because the writer never waits
	// for a player that has stalled.
	slots   []atomic.Uint32
	written atomic.Int64
	zero    atomic.Int64 // the instant at which frame zero is due

	position float64 // the player's, in frames
}

func newTape(rate SampleRate) *tape {
	return &tape{rate: rate, slots: make([]atomic.Uint32, 1<<bits.Len(uint(rate.Frames(tapeLength))))}
}

func (t *tape) append(samples []float32, due instant) {
	first := t.written.Load()
	for i, sample := range samples {
		t.slots[(first+int64(i))&int64(len(t.slots)-1)].Store(math.Float32bits(sample))
	}
	t.zero.Store(int64(due.add(-t.rate.Duration(Frames(first)))))
	t.written.Store(first + int64(len(samples)))
}

// play fills out, whose first frame sounds at start.
func (t *tape) play(out []float32, start instant, outRate SampleRate) {
	end := t.written.Load()
	if end == 0 {
		return
	}
	rate := float64(t.rate)
	due := start.since(instant(t.zero.Load())).Seconds() * rate
	if math.Abs(due-t.position) > tapeSlip.Seconds()*rate {
		t.position = due
	}
	bend := min(max((due-t.position)/(tapeCatchUp.Seconds()*rate), -tapeMostBend), tapeMostBend)
	step := rate / float64(outRate) * (1 + bend)

	oldest := max(0, end-int64(len(t.slots)))
	sample := func(frame int64) float32 {
		if frame < oldest || frame >= end {
			return 0
		}
		return math.Float32frombits(t.slots[frame&int64(len(t.slots)-1)].Load())
	}
	for i := range out {
		whole := math.Floor(t.position)
		frame := int64(whole)
		out[i] = catmullRom(sample(frame-1), sample(frame), sample(frame+1), sample(frame+2), float32(t.position-whole))
		t.position += step
	}
}

// catmullRom is the cubic through four samples, at share x of the way from b to c.
func catmullRom(a, b, c, d, x float32) float32 {
	return b + x/2*(c-a+x*(2*a-5*b+4*c-d+x*(3*(b-c)+d-a)))
}
