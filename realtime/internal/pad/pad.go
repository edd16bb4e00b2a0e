// Package pad finds a player's taps on a channel of their own, to the sample,
// while the drums bleed into it.
//
// A tap is the first sample to stand above all that could otherwise explain it:
// the drums' bleed, the channel's own noise or ringing, and a rebound.
package pad

import (
	"math"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/pcm"
)

const (
	// Delay is the time from a tap to its report. It lets bleed reach the pad
	// that much sooner than the drums reach their microphone.
	Delay = 4 * time.Millisecond

	// A tap must exceed each of these.
	quietest   = 0.003 // -50 dBFS
	aboveOwn   = 2.0   // times the pad's recent peak
	aboveDrums = 0.2   // times the drums': bleed 20 dB down, with 6 dB to spare
	aboveTaps  = 0.15  // times the strongest recent tap

	ownHalfLife   = 25 * time.Millisecond
	drumsHalfLife = 60 * time.Millisecond
	tapsHalfLife  = 10 * time.Second
	// offsetHalfLife is that of a steady offset in the signal, which is taken out.
	offsetHalfLife = 20 * time.Millisecond
	// settling is how long the first sound is taken for the noise.
	settling = 4 * Delay
)

// Detector allocates nothing once it is built.
type Detector struct {
	rate pcm.SampleRate
	// recent is a ring of the pad's levels over two Delays. The one in the middle is judged.
	recent           []float32
	next             int
	offset           float32
	offsetStep       float32
	own, drums, taps peak
	deaf             pcm.Frames // still to come
	inTap            bool       // that deafness follows a tap
}

// peak holds the largest level, and lets it fade.
type peak struct{ level, kept float32 }

func (p *peak) add(level float32) {
	const inaudible = 1e-9 // well above the denormals
	p.level = max(p.level*p.kept, level, inaudible)
}

// New returns a detector for sound at a rate.
func New(rate pcm.SampleRate) *Detector {
	kept := func(halfLife time.Duration) float32 { return float32(math.Exp2(-1 / float64(rate.Frames(halfLife)))) }
	return &Detector{
		rate: rate, recent: make([]float32, 2*rate.Frames(Delay)), offsetStep: 1 - kept(offsetHalfLife), deaf: rate.Frames(settling),
		own: peak{kept: kept(ownHalfLife)}, drums: peak{kept: kept(drumsHalfLife)}, taps: peak{kept: kept(tapsHalfLife)},
	}
}

// Interrupt says that sound was lost, so that the step back to it is no tap.
func (d *Detector) Interrupt() { d.deaf, d.inTap = d.rate.Frames(settling), false }

// Scan takes the same frames of the drums and the pad, up to one that reveals a
// tap. It returns how many it took, and whether a tap lies Delay before their end.
func (d *Detector) Scan(drums, pad []float32) (taken int, tapped bool) {
	for i, sample := range pad {
		if d.step(sane(drums[i]), sane(sample)) {
			return i + 1, true
		}
	}
	return len(pad), false
}

func (d *Detector) step(drums, pad float32) (tapped bool) {
	const dither = 1e-12 // keeps the offset above the denormals
	d.offset += (pad-d.offset)*d.offsetStep + dither
	d.drums.add(max(drums, -drums))
	d.own.add(d.recent[d.next])
	d.recent[d.next] = max(pad-d.offset, d.offset-pad)
	level := d.recent[(d.next+len(d.recent)/2)%len(d.recent)]
	d.next = (d.next + 1) % len(d.recent)

	if d.taps.add(0); d.deaf > 0 {
		if d.deaf--; d.inTap {
			d.taps.add(level)
		}
		return false
	}
	if level <= max(quietest, aboveOwn*d.own.level, aboveDrums*d.drums.level, aboveTaps*d.taps.level) {
		return false
	}
	d.deaf, d.inTap = d.rate.Frames(drum.SameHit), true
	return true
}

// sane limits a sample to full scale, and takes NaN for silence.
func sane(sample float32) float32 {
	if math.IsNaN(float64(sample)) {
		return 0
	}
	return min(max(sample, -1), 1)
}
