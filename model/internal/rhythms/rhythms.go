// Package rhythms makes the synthetic performances on which the embedded
// weights are trained.
package rhythms

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/livetap/livetap/model/internal/memory"
)

// fusion is the distance within which strokes are heard as one hit.
const fusion = 0.05

// stroke is one drum being struck, at a time in seconds.
type stroke struct {
	at    float64
	bands [3]float64 // kick, snare, cymbal
}

// dice adds the draws that the generators need to a seeded source.
type dice struct{ *rand.Rand }

func (d dice) chance(p float64) bool             { return d.Float64() < p }
func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d dice) scale(low, high float64) float64   { return low * math.Pow(high/low, d.Float64()) }
func (d dice) oneOf(options ...int) int          { return options[d.IntN(len(options))] }

// Performance is seconds of drumming, the same for the same seed: mostly
// grooves, and often looped patterns. It may
// change the rhythm or the tempo, or stop and resume.
func Performance(seed uint64, seconds float64) []memory.Hit {
	d := dice{rand.New(rand.NewPCG(seed, 0xd2e5))}
	var strokes []stroke
	style := d.Float64()
	changes := d.chance(0.1) || style < 0.25 && d.chance(0.4)
	for start := d.between(0, 0.5); start < seconds; start += d.between(0.05, 0.8) {
		length := seconds - start
		if changes {
			length = min(length, d.between(12, 30))
		}
		var part []stroke
		if style < 0.25 {
			part = loop(d, length)
		} else {
			part = groove(d, length)
		}
		for _, s := range part {
			s.at += start
			strokes = append(strokes, s)
		}
		start += length
	}
	if d.chance(0.06) || style < 0.25 && d.chance(0.12) {
		changeTempo(d, strokes)
	}
	if d.chance(0.18) {
		strokes = pause(d, strokes, seconds)
	}
	return hear(d, strokes, style >= 0.25 && d.chance(0.5) || d.chance(0.2))
}

// PulseTrain is seconds of even pulses, or of pulses at uneven multiples of
// one interval, with the time of every position on their grid.
func PulseTrain(seed uint64, seconds float64) (hits []memory.Hit, positions []memory.Seconds) {
	d := dice{rand.New(rand.NewPCG(seed, 0x9015e))}
	interval, density := d.scale(0.11, 0.7), min(1, d.between(0.5, 1.3))
	for at := d.between(0, 0.5); at < seconds; at += interval {
		positions = append(positions, memory.Seconds(at))
		if d.chance(density) {
			hits = append(hits, memory.Hit{At: memory.Seconds(at + 0.008*d.NormFloat64())})
		}
	}
	return hits, positions
}

// loop repeats a random binary pattern, by machine or by hand, perhaps drifting.
func loop(d dice, seconds float64) []stroke {
	pattern := make([]bool, d.oneOf(1, 2, 3, 4, 5, 5, 6, 6, 7, 7, 8, 8, 8, 9, 10, 11, 12, 12, 14, 16, 16, 16, 24))
	density := d.between(0.25, 0.75)
	for i := range pattern {
		pattern[i] = i == 0 || d.chance(density)
	}
	tatum := d.scale(0.1, min(1.6, max(0.25, 6.5/float64(len(pattern)))))
	if len(pattern) > 2 {
		tatum = min(tatum, d.between(0.3, 0.6))
	}
	var jitter, drift float64
	if d.chance(0.8) {
		jitter = d.between(0.003, 0.016)
	}
	if d.chance(0.55) {
		drift = d.between(-0.15, 0.15) / 60
	}
	slips := d.chance(0.15)
	var strokes []stroke
	for at, step := 0.0, 0; at < seconds; at, step = at+tatum/(1+drift*at), step+1 {
		if pattern[step%len(pattern)] {
			strokes = append(strokes, stroke{at + jitter*d.NormFloat64(), [3]float64{0.7, 0.9, 0.7}})
		}
		if slips && d.chance(0.015) {
			strokes = append(strokes, stroke{at + tatum*float64(d.IntN(4))/d.between(3, 4), [3]float64{0.2, 0.8, 0.4}})
		}
	}
	return strokes
}

// Scatter is seconds of hits with no rhythm at all.
func Scatter(seed uint64, seconds float64) []memory.Hit {
	d := dice{rand.New(rand.NewPCG(seed, 0x5ca7))}
	gap, least := d.scale(0.1, 0.9), max(0, d.between(-0.05, 0.12))
	var strokes []stroke
	for at := 0.0; at < seconds; at += least + gap*d.ExpFloat64() {
		strokes = append(strokes, stroke{at, [3]float64{d.Float64(), d.Float64(), d.Float64()}})
	}
	return hear(d, strokes, d.chance(0.5))
}

// changeTempo speeds up or slows down every 15 s or so, at once or gradually.
func changeTempo(d dice, strokes []stroke) {
	var from, written, played float64
	before, stretch, length, next := 1.0, 1.0, 1.0, d.between(6, 20)
	for i := range strokes {
		at := strokes[i].at
		if at > next {
			from, length, before, stretch = at, max(0.01, d.between(-5, 12)), stretch, d.scale(0.85, 1.15)
			next = at + length + d.between(5, 16)
		}
		pace := before + (stretch-before)*max(0, min((at-from)/length, 1))
		written, played = at, played+pace*(at-written)
		strokes[i].at = played
	}
}

// pause stops the playing for a while. It resumes where it stopped, or from the top.
func pause(d dice, strokes []stroke, seconds float64) []stroke {
	from, length := d.between(0.3, 0.7)*seconds, d.scale(1.2, 12)
	cut := slices.IndexFunc(strokes, func(s stroke) bool { return s.at > from })
	if cut < 0 {
		return strokes
	}
	resumed, shift := strokes[cut:], length
	if d.chance(0.5) {
		resumed, shift = strokes[:cut], from+length
	}
	played := slices.Clone(strokes[:cut])
	for _, s := range resumed {
		s.at += shift
		played = append(played, s)
	}
	return played
}

// hear fuses close strokes. With timbre, the hits get a strength and bands as
// blurred as a detector's, and soft ones may go unheard.
func hear(d dice, strokes []stroke, timbre bool) []memory.Hit {
	slices.SortStableFunc(strokes, func(a, b stroke) int { return cmp.Compare(a.at, b.at) })
	blur, spill := d.between(0.05, 0.3), d.between(0, 0.5)
	gains := [3]float64{d.scale(0.6, 1.2), d.scale(0.6, 1.2), d.scale(0.3, 1.2)}
	deafness := max(0, d.between(-0.15, 0.25))
	var hits []memory.Hit
	for _, s := range strokes {
		if s.at < 0 || len(hits) > 0 && s.at-float64(hits[len(hits)-1].At) < fusion {
			continue
		}
		hit := memory.Hit{At: memory.Seconds(s.at)}
		if timbre {
			if max(s.bands[0], s.bands[1], s.bands[2]) < deafness*d.ExpFloat64() {
				continue
			}
			measure := func(level float64) float32 {
				return float32(max(0.001, min(level*(1+blur*d.NormFloat64())+0.1*blur*d.NormFloat64(), 1)))
			}
			hit.Strength = measure(max(0.5*s.bands[0], s.bands[1], 0.6*gains[2]*s.bands[2]))
			for band, level := range s.bands {
				hit.Bands[band] = measure(gains[band] * (level + spill*s.bands[1] + 0.3*spill*s.bands[0]))
			}
		}
		hits = append(hits, hit)
	}
	return hits
}
