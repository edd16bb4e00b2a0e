package beat

import (
	"math"

	"github.com/livetap/livetap/internal/simd"
	"github.com/livetap/livetap/model/internal/beat/internal/network"
)

// easyPeriod is the one that people tap most readily, in seconds.
const easyPeriod = 0.55

// telling are the lags, in beats, at which the playing is asked whether it repeats.
var telling = [...]float64{1.0 / 4, 1.0 / 3, 1.0 / 2, 2.0 / 3, 3.0 / 4, 1, 4.0 / 3, 1.5, 2, 8.0 / 3, 3, 4, 5, 6, 8}

// describe fills cues with what the network is told about a hypothesis. After any change here, run go generate.
func (l *listener) describe(h *hypothesis, cues []float32) {
	var (
		octaves = math.Log2E * quickLog(h.period/easyPeriod)
		density = math.Log2E * quickLog(h.period/l.past.meanGap()/2.5)
		perBeat = 1 / ((h.beats + 1) * h.unit)
		stiff   float64
	)
	if h.stiff {
		stiff = 1
	}
	overall := [...]float64{
		1,
		4 * h.fit / (h.hits + 4),
		clamp(h.fit/6, -2, 3),
		2 * h.recentFit,
		2 * octaves,
		2 * octaves * octaves,
		density,
		density * density,
		2 * h.opening,
		4 / (l.past.hits + 2),
		2 / (h.beats + 1),
		2 * l.past.variety,
		l.clickness(h),
		2 * h.placed / h.hits,
		h.hits / l.past.hits,
		stiff,
	}
	// The groups of cues must fill the network's inputs exactly.
	_ = [network.Inputs]float32([len(overall) + slots + 2*len(telling) + 3*beatSums]float32{}) //nolint:unconvert // fails to compile otherwise
	for i, cue := range &overall {
		cues[i] = float32(cue)
	}
	cues = cues[len(overall):]
	for slot, hits := range &h.use {
		cues[slot] = float32(2 * hits * perBeat)
	}
	cues = cues[slots:]
	for i, beats := range &telling {
		pairs, echoes := l.lags.at(beats * h.period)
		cues[2*i], cues[2*i+1] = 2*pairs, 3*echoes
	}
	cues = cues[2*len(telling):]
	back := h.backbeat()
	copy(cues, h.sums[1-back][:])
	copy(cues[beatSums:], h.sums[back][:])
	simd.Scale(float32(3*perBeat), cues[:2*beatSums])
	cues = cues[2*beatSums:][:beatSums]
	copy(cues, h.recent[:])
	simd.Scale(float32(1/((h.recentBeats+1)*h.recentUnit)), cues)
}

// clickness is 1 if the hits are a plain click at the hypothesis's tempo: one on every beat, none between, and no
// pattern in their sound. It is 0 for anything clearly else.
func (l *listener) clickness(h *hypothesis) float64 {
	forgiven := ramp(h.beats, 4, 8) // one stray or missing hit, once the click is established
	oneForOne := ramp((h.use[onBeat]/h.unit+forgiven)/max(h.hits, h.beats), 0.82, 0.97)
	if oneForOne == 0 {
		return 0
	}
	echo := func(beats float64) float64 {
		_, echoes := l.lags.at(beats * h.period)
		return float64(echoes)
	}
	return oneForOne * ramp(max(echo(2), echo(3), echo(4))-echo(1), 0.25, 0.1)
}
