// Package ear turns sound into what the onset classifier sees: band powers once a tick and envelopes once a
// millisecond, both defined in hertz and seconds so that they mean the same at any sample rate.
package ear

import "math"

const (
	// TickMS is the length of a tick in milliseconds.
	TickMS = 6
	// Bands is the number of frequency bands.
	Bands = lowBands + 17

	keptFrames = 32
	keptMS     = 64
	keptStirs  = len(stirDecays)
	// settleTicks is how long the measurements take to mean something after the start, or after the notch moves.
	settleTicks = 3

	hissPerHz = 2e-15 // about the rounding noise of 16-bit sound
	maskDepth = 1e-7  // what lies this far below the loudest recent tick is not heard
	toneMask  = 3e-6  // the same for the ignored tone, whose remains are louder
	toneHiss  = 1e-9  // covers the abrupt start of a tone burst, which comes before the burst can mask it
	peakDecay = 0.998 // a tick: 3 dB in two seconds
	leapDecay = 0.996 // a tick
	usualRate = 0.006 // a tick
	tiny      = 1e-20 // keeps decaying state out of the slow denormal range
	headroom  = 8     // of full scale; wilder samples are clipped
	gateLevel = 0.4   // of stir
)

// When nothing has come near the loudest sound for a while, it is forgotten quickly, so that one knock on the
// microphone does not drown quiet playing.
const (
	loudShare    = 0.03
	holdTicks    = 400
	releaseDecay = 0.985
)

// stirDecays, a tick, give memories from 50 ms to 3 s.
var stirDecays = [...]float32{0.88, 0.98, 0.998}

// frame is what one tick measured.
type frame struct {
	power, novelty [Bands]float32
	stir           float32 // how much is new, over all bands
}

// Ear listens to one stream.
type Ear struct {
	rateHz, innerHz float64
	tickEnd         func(tick int64) int64
	ticks           int64
	pending         []float64 // the current tick's samples; its length is the tick's
	filled          int
	held, previous  float64 // the last sample before and after filtering

	ignoredHz float64
	decimator decimator
	notch     notch
	spectrum  spectrum
	bass      bass

	frames     [keptFrames]frame
	edge, body [keptMS]float32 // power a millisecond, oldest first: of the slope, and about the mean
	drift      [keptMS]float64 // the mean a millisecond
	peak       [Bands]float32
	unrest     [Bands]float32 // how much each band usually flickers
	usual      [Bands]float32 // each band's mean log power over the last second
	leap       [Bands]float32 // each band's largest recent rise, as a log ratio
	loudest    float32
	crest      float32            // recent peak of the envelopes
	lastLoud   int64              // tick
	toneNow    float32            // power of the ignored tone in the last few ticks
	tone       float32            // its recent peak
	stirs      [keptStirs]float32 // its peaks before the view, forgotten at several speeds
	settling   int
}

// New returns an Ear for sound sampled at rateHz.
func New(rateHz int) *Ear {
	e := &Ear{rateHz: float64(rateHz), bass: newBass(), settling: settleTicks}
	e.tickEnd = func(tick int64) int64 { return tick * TickMS * int64(rateHz) / 1000 }
	e.pending = make([]float64, e.tickEnd(1), e.tickEnd(1)+1)
	e.decimator = newDecimator(rateHz, cap(e.pending))
	e.innerHz = e.rateHz / float64(e.decimator.factor)
	e.spectrum = newSpectrum(e.innerHz)
	return e
}

// Ticks is the number of whole ticks heard.
func (e *Ear) Ticks() int64 { return e.ticks }

// Ignore filters out a tone from now on; with 0, none.
func (e *Ear) Ignore(hz float64) {
	if hz == e.ignoredHz {
		return
	}
	e.ignoredHz, e.notch = hz, newNotch(hz, e.innerHz)
	e.notch.prime(e.previous)
	e.tone, e.toneNow, e.settling = 0, 0, settleTicks
}

// Listen takes samples up to the end of the current tick. It returns the others, and whether the tick ended.
func (e *Ear) Listen(samples []float32) (rest []float32, ticked bool) {
	n := min(len(samples), len(e.pending)-e.filled)
	room, held := e.pending[e.filled:][:n], e.held
	for i, sample := range samples[:n] {
		if x := float64(sample); math.Abs(x) <= headroom {
			held = x
		} else if math.Abs(x) <= math.MaxFloat32 {
			held = math.Copysign(headroom, x)
		} // NaN and infinities repeat the sample before.
		room[i] = held
	}
	e.held, e.filled = held, e.filled+n
	if e.filled < len(e.pending) {
		return nil, false
	}
	e.analyse(e.pending)
	e.pending, e.filled = e.pending[:e.tickEnd(e.ticks+1)-e.tickEnd(e.ticks)], 0
	return samples[n:], true
}

func (e *Ear) analyse(block []float64) {
	if e.ticks == 0 {
		e.decimator.prime(block[0])
		e.notch.prime(block[0])
		e.previous, e.bass.previous = block[0], block[0]
		for i := range e.drift {
			e.drift[i] = block[0]
		}
	}
	block = e.decimator.apply(block)
	if e.notch.used > 0 {
		before := variance(block)
		e.notch.apply(block)
		removed := max(before-variance(block), tiny)
		e.tone, e.toneNow = max(e.tone*peakDecay, removed), max(e.toneNow/2, removed)
	}
	e.trace(block)
	e.ticks++

	now, mask, adapt := e.frame(0), e.mask(), float32(whitenRate)
	if e.settling > 0 {
		adapt = 0.7
	}
	e.spectrum.measure(now, mask, adapt)
	e.bass.measure(now, mask, adapt)
	if e.settling > 0 {
		e.settle()
	}
	e.remember(mask)
}

// remember updates the slow measures that a new sound is judged against.
func (e *Ear) remember(mask float32) {
	now, last, older, unseen := e.frame(0), e.frame(1), e.frame(2), e.frame(viewFrames)
	adapt := max(usualRate, 1/float32(e.ticks))
	decay := float32(peakDecay)
	if e.ticks-e.lastLoud > holdTicks {
		decay = releaseDecay
	}
	var total, novelty float32
	for b, p := range &now.power {
		total += p
		e.peak[b] = larger(e.peak[b]*decay, p+tiny)
		level := log2(p + mask)
		rise := level - log2((last.power[b]+older.power[b])/2+mask)
		novelty += larger(larger(0, rise), now.novelty[b]) * gateWeights[b]
		e.unrest[b] += 0.02 * (squash(4*magnitude(now.novelty[b]-last.novelty[b])) + tiny - e.unrest[b])
		e.usual[b] += adapt * (level - e.usual[b])
		e.leap[b] = larger(e.leap[b]*leapDecay+tiny, unseen.novelty[b])
	}
	e.loudest = max(e.loudest*decay, total)
	e.crest = max(e.crest*decay, mean(e.edge[keptMS-TickMS:])+mean(e.body[keptMS-TickMS:]))
	if total > loudShare*e.loudest {
		e.lastLoud = e.ticks
	}
	now.stir = 0.5*last.stir + novelty + tiny
	for i, decay := range stirDecays {
		e.stirs[i] = max(e.stirs[i]*decay, unseen.stir)
	}
}

// gateWeights trust wide bands more, because they flicker less by chance.
var gateWeights = [Bands]float32{
	.015, .015, .015, .02, .02, .025, .03, .035, .04, .045, .05, .055, .06, .065, .07, .075, .08, .085, .09, .09,
}

// trace follows the envelopes through one tick, and hands its slope to the spectrum.
func (e *Ear) trace(block []float64) {
	slopes := e.spectrum.advance(len(block))
	copy(e.edge[:], e.edge[TickMS:])
	copy(e.body[:], e.body[TickMS:])
	copy(e.drift[:], e.drift[TickMS:])
	slopeScale := e.innerHz / (2 * math.Pi * 3000) // a 3 kHz sine has the same power in both envelopes
	previous := e.previous
	for ms := range TickMS {
		from, to := ms*len(block)/TickMS, (ms+1)*len(block)/TickMS
		part, out := block[from:to], slopes[from:to]
		var sum, squares, steep float64
		for i, x := range part {
			slope := x - previous
			out[i], previous = slope, x
			sum, squares, steep = sum+x, squares+x*x, steep+slope*slope
		}
		each := 1 / float64(len(part))
		e.edge[keptMS-TickMS+ms] = float32(steep*each*slopeScale*slopeScale + 3e4*hissPerHz)
		e.body[keptMS-TickMS+ms] = float32((squares-sum*sum*each)*each + 3e4*hissPerHz)
		e.drift[keptMS-TickMS+ms] = sum * each
		e.bass.push(sum * each)
	}
	e.previous = previous
}

// settle rewrites the past to be as loud as the present, so that the change is not taken for a stroke.
func (e *Ear) settle() {
	e.settling--
	now := e.frame(0)
	now.novelty = [Bands]float32{}
	for i := range e.frames {
		for b, p := range now.power {
			e.frames[i].power[b] = max(e.frames[i].power[b], p)
		}
	}
	if e.ticks == 1 {
		for i := keptMS - TickMS - 1; i >= 0; i-- {
			e.edge[i], e.body[i] = e.edge[i+TickMS], e.body[i+TickMS]
		}
		for b := range e.unrest {
			e.unrest[b] = 1
		}
	}
}

// Stirred reports whether enough has changed lately to be worth classifying.
func (e *Ear) Stirred() bool { return e.settling == 0 && e.frame(0).stir > gateLevel }

// frame returns the measurements of ago ticks ago.
func (e *Ear) frame(ago int) *frame { return &e.frames[(e.ticks-int64(ago))&(keptFrames-1)] }

// mask is the power in a band below which nothing counts.
func (e *Ear) mask() float32 {
	mask := e.loudest*maskDepth + 1e-13
	if e.notch.used > 0 {
		mask += e.tone*toneMask + toneHiss
	}
	return mask
}

func variance(block []float64) float32 {
	var sum, squares float64
	for _, x := range block {
		sum, squares = sum+x, squares+x*x
	}
	n := float64(len(block))
	return float32((squares - sum*sum/n) / n)
}

func magnitude(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// larger is max for a b of either sign and an a that is not negative, without max's care for NaN.
func larger(a, b float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(a)), int32(math.Float32bits(b)))))
}

// squash keeps small log ratios apart and bounds large ones by 3.
func squash(x float32) float32 { return 3 * x / (5 + magnitude(x)) }
