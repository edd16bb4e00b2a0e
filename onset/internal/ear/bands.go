package ear

// bandEdgesHz bound the bands above the bass.
var bandEdgesHz = [...]float64{
	250, 430, 620, 870, 1250, 1750, 2300, 2950, 3700, 4550, 5550, 6650, 7900, 9400, 11200, 13000, 15000,
}

const (
	bands = bassBands + len(bandEdgesHz) - 1
	// bandWindow is 10.6 ms, short enough to show an attack.
	bandWindow = 340

	expectRate = 0.3   // a tick: a memory of 20 ms
	recentRate = 0.1   // 60 ms
	peakFall   = 0.006 // of a log₂ power, a tick: 3 dB a second
	leapKeep   = 0.997 // a tick: half in 1.4 s
)

// BandFeatures compare a band with its own past, on the time scales from an attack to a bar.
type BandFeatures struct {
	Level float32 // against the loudest recent tick
	Rise  float32 // since the last tick
	// Novelty is the mean ratio of the band's bins to their own last 20 ms. It shows a stroke
	// between the ringing partials of a cymbal or a chord.
	Novelty     float32
	AboveRecent float32 // its mean over 60 ms
	AboveUsual  float32 // its mean over a second
	BelowPeak   float32 // its loudest in the last seconds, which is how the drums sound here
	Leap        float32 // its largest Novelty in the last seconds, which is how sharp they are
}

// band holds log₂ powers and ratios.
type band struct {
	power                                    float32 // not a logarithm
	novelty, last, recent, usual, peak, leap float32
}

// bandBank follows the whole range in coarse bands and fine time.
type bandBank struct {
	bass         bass
	spectrum     spectrum
	edges        [len(bandEdgesHz)]int
	expectedBass [bassBands]float32
	expected     [bins]float32
	bands        [bands]band
}

func newBandBank() bandBank {
	b := bandBank{bass: newBass(), spectrum: newSpectrum(innerHz, bandWindow)}
	for i, hz := range bandEdgesHz {
		b.edges[i] = b.spectrum.bin(hz)
	}
	return b
}

// measure takes in a tick and returns its whole power.
func (b *bandBank) measure(slopes, means []float32, mask float32) (total float32) {
	bass := b.bass.measure(means)
	for i := range bass {
		total += b.bands[i].gather(bass[i:i+1], b.expectedBass[i:], mask)
	}
	b.spectrum.measure(slopes)
	for i, to := range b.edges[1:] {
		total += b.bands[bassBands+i].gather(b.spectrum.power[b.edges[i]:to], b.expected[b.edges[i]:], mask)
	}
	return total
}

func (b *band) gather(powers, expected []float32, mask float32) float32 {
	var power, ratio float32
	mask /= float32(len(powers))
	expected = expected[:len(powers)]
	for k, p := range powers {
		before := expected[k]
		power, ratio, expected[k] = power+p, ratio+(p+mask)/(before+mask), before+expectRate*(p-before)
	}
	b.power, b.novelty = power, log2(ratio/float32(len(powers)))
	return power
}

func (b *bandBank) describe(features *[bands]BandFeatures, s scale) {
	for i := range b.bands {
		band := &b.bands[i]
		level := log2(band.power + s.mask)
		if s.usualRate == 1 { // the first tick has no past to differ from
			band.last, band.recent, band.usual, band.peak, band.novelty = level, level, level, level, 0
		}
		features[i] = BandFeatures{
			Level: s.level(level), Rise: squash(level - band.last), Novelty: squash(1.5 * band.novelty),
			AboveRecent: squash(level - band.recent), AboveUsual: squash(level - band.usual),
			BelowPeak: squash((band.peak-level)/2) - 1, Leap: 1.5*squash(band.leap) - 2,
		}
		band.last = level
		band.recent += recentRate * (level - band.recent)
		band.usual += s.usualRate * (level - band.usual)
		band.peak = larger(band.peak-peakFall, level)
		band.leap = larger(band.leap*leapKeep+1e-6, band.novelty)
	}
}
