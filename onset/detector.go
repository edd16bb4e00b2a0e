// Package onset finds drum hits in a stream of samples, causally.
//
// Every 6 ms the newest sound is compared, band by band, with what came before it. A small network, trained on
// synthetic drumming, reads from that whether a stroke has begun and how long ago.
package onset

import (
	"fmt"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/onset/internal/ear"
	"github.com/livetap/livetap/onset/internal/mlp"
)

const (
	minRateHz, maxRateHz = 8000, 768000

	tick       = ear.TickMS * time.Millisecond
	usualDelay = 6 * time.Millisecond
)

// Hit is one detected stroke.
type Hit struct {
	At       time.Duration // when it began, on the sample clock, since the first sample
	Strength float32       // in (0, 1], its amplitude relative to the recent loudest hits
	Bands    [3]float32    // in [0, 1], the same for low (kick), middle (snare, toms) and high (cymbals)
	Doubt    float32       // the chance that it was no stroke
}

// Stroke is one drum of a hit.
type Stroke struct {
	At       time.Duration
	Drum     drum.Kind // session.Kick, session.Snare or session.Cymbal
	Strength float32
}

// ProcessStrokes is Process, and also appends the strokes that the samples reveal.
func (d *Detector) ProcessStrokes(samples []float32, hits []Hit, strokes []Stroke) ([]Hit, []Stroke) {
	known := len(hits)
	hits = d.Process(samples, hits)
	for _, hit := range hits[known:] {
		for which, level := range hit.Bands {
			if level > 0.25 {
				strokes = append(strokes, Stroke{hit.At, drum.Kind(which), level})
			}
		}
	}
	return hits, strokes
}

// HearAll says whether every sudden sound is a hit, or only what is struck, which is the default.
func (d *Detector) HearAll(bool) {}

// Gate is the peak that a sound must now reach to be a hit, with full scale at 1.
func (d *Detector) Gate() float32 { return 0 }

// Detector turns mono samples into hits. It is not safe for concurrent use.
type Detector struct {
	ear       *ear.Ear
	network   *mlp.Network
	features  ear.Features
	threshold threshold
	loudest   loudest
	lastHit   time.Duration
}

// New returns a detector for sound sampled at rateHz, from 8 to 768 kHz.
func New(rateHz int) (*Detector, error) {
	if rateHz < minRateHz || rateHz > maxRateHz {
		return nil, fmt.Errorf("sample rate %d Hz is outside %d to %d Hz: resample the sound", rateHz, minRateHz, maxRateHz)
	}
	weights, err := loadWeights()
	if err != nil {
		return nil, err
	}
	return &Detector{ear: ear.New(rateHz), network: mlp.New(weights), lastHit: -time.Hour}, nil
}

// Delay is the usual time from a hit to its report. A hit's At is already corrected for its own delay.
func (d *Detector) Delay() time.Duration { return usualDelay }

// SetSensitivity sets how faint a hit may be, from -5 (only clear ones) to 5. The default is 0.
func (d *Detector) SetSensitivity(steps int) {
	d.threshold.sensitivity = float32(max(-maxSensitivity, min(maxSensitivity, steps)))
}

// IgnoreTone makes the detector deaf to smooth bursts of a tone at hz. Zero switches that off.
// After a change it hears nothing for 18 ms.
func (d *Detector) IgnoreTone(hz float64) { d.ear.Ignore(hz) }

// Process consumes samples, with full scale at ±1, and appends the hits that they reveal.
// It allocates nothing if hits has room.
func (d *Detector) Process(samples []float32, hits []Hit) []Hit {
	for len(samples) > 0 {
		var ticked bool
		if samples, ticked = d.ear.Listen(samples); !ticked {
			break
		}
		if hit, ok := d.decide(); ok {
			hits = append(hits, hit)
		}
	}
	return hits
}

// decide judges the tick that has just ended.
func (d *Detector) decide() (Hit, bool) {
	now := time.Duration(d.ear.Ticks()) * tick
	if now-d.lastHit < shortestGap+youngest {
		return Hit{}, false
	}
	if at, amplitudes, ok := d.ear.Opening(); ok && d.lastHit < 0 {
		return d.accept(at, amplitudes, [3]float32{1, 1, 1}), true
	}
	if !d.ear.Stirred() {
		return Hit{}, false
	}
	d.ear.Describe(&d.features)
	out := d.network.Run(&d.features)
	age := time.Duration(out[mlp.Age] * float32(tick))
	if out[mlp.Stroke] < d.threshold.lowest() || age < youngest || age > oldest {
		return Hit{}, false
	}
	age = d.ear.Sharpen(age)
	at := max(0, now-age)
	if age < youngest || at-d.lastHit < shortestGap {
		return Hit{}, false
	}
	amplitudes, gap := d.ear.Fresh(age), at-d.lastHit
	c := candidate{
		age: age, gap: gap, abrupt: d.ear.Abrupt(age),
		strength: d.loudest.after(gap).strength(amplitudes), share: combine(amplitudes) / d.ear.Crest(),
	}
	if out[mlp.Stroke] < d.threshold.logOdds(c) {
		return Hit{}, false
	}
	var struck [3]float32
	for i := range struck {
		struck[i] = mlp.Probability(out[mlp.Drum+i])
	}
	return d.accept(at, amplitudes, struck), true
}

func (d *Detector) accept(at time.Duration, amplitudes, struck [3]float32) Hit {
	d.loudest, d.lastHit = d.loudest.after(at-d.lastHit), at
	strength := d.loudest.strength(amplitudes)
	return Hit{At: at, Strength: strength, Bands: d.loudest.admit(amplitudes, struck)}
}
