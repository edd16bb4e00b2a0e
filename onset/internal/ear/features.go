package ear

import "github.com/livetap/livetap/internal/simd"

const (
	// ViewMS is how far back the features show a stroke in detail.
	ViewMS = viewFrames * TickMS

	viewFrames   = 4
	bandFeatures = 14
)

// Features describe the last moments. All are log ratios, so none depends on the level. The network's
// training needs their number to be a multiple of 32.
type Features [Bands*bandFeatures + ViewMS + ViewMS/2 + keptStirs + 1]float32

// Describe fills f. Each band is compared with its own power just before the view.
func (e *Ear) Describe(f *Features) {
	mask := e.mask()
	loudest := log2(e.loudest + mask)
	before, earlier := e.meanPower(viewFrames, viewFrames+4), e.mostPower(viewFrames, viewFrames+12)
	earliest := e.meanPower(viewFrames+12, keptFrames-4)
	for b := range Bands {
		out := f[b*bandFeatures:][:bandFeatures]
		base := log2(before[b] + mask)
		for ago := range viewFrames {
			out[ago] = squash(log2(e.frame(ago).power[b]+mask) - base)
		}
		for ago := range 3 {
			out[4+ago] = squash(1.5 * e.frame(ago).novelty[b])
		}
		out[7] = squash(log2(earlier[b]+mask) - base)
		out[8] = squash(log2(earliest[b]+mask) - base)
		out[9] = (base-loudest)/6 + 2
		out[10] = (log2(e.peak[b]+mask)-loudest)/6 + 1
		out[11] = 2 * (e.unrest[b] - 1)
		out[12] = squash(e.usual[b] - base)
		out[13] = 2*squash(e.leap[b]) - 2
	}
	envelopes := f[Bands*bandFeatures:]
	describeEnvelope(envelopes[:ViewMS], &e.edge, 10*mask)
	describeEnvelope(envelopes[ViewMS:][:ViewMS/2], &e.body, 10*mask)
	for i, stir := range e.stirs {
		envelopes[ViewMS+ViewMS/2+i] = 2*squash(2*stir) - 2
	}
	f[len(f)-1] = 0
	if e.notch.used > 0 { // how far the ignored tone outweighs what is left
		f[len(f)-1] = 2 + squash(log2(e.toneNow+mask)-log2(mean(e.frame(0).power[:])+mask)-8)/2
	}
}

func describeEnvelope(out []float32, envelope *[keptMS]float32, mask float32) {
	const start = keptMS - ViewMS
	base, step := log2(mean(envelope[start-12:start])+mask), ViewMS/len(out)
	for i := range out {
		out[i] = squash(log2(mean(envelope[start+i*step:][:step])+mask) - base)
	}
}

// meanPower averages the frames from newest ticks ago up to, but without, oldest.
func (e *Ear) meanPower(newest, oldest int) (power [Bands]float32) {
	each := 1 / float32(oldest-newest)
	for ago := newest; ago < oldest; ago++ {
		simd.Axpy(each, e.frame(ago).power[:], power[:])
	}
	return power
}

// mostPower is the largest of the same frames.
func (e *Ear) mostPower(newest, oldest int) (power [Bands]float32) {
	for ago := newest; ago < oldest; ago++ {
		for b, p := range &e.frame(ago).power {
			power[b] = larger(power[b], p)
		}
	}
	return power
}

func mean(xs []float32) float32 {
	var sum float32
	for _, x := range xs {
		sum += x
	}
	return sum / float32(len(xs))
}
