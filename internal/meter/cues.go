package meter

import "math"

const easyPeriod = 0.55
const cueCount = 40

var cueNames = []string{"fit", "oct", "oct2", "dens", "dens2", "opening", "u0", "u6", "u4", "u8", "uOther", "len0", "len6", "lenE", "lenL", "u0sq", "swing", "early", "tern", "bin", "ac48", "ac12", "acQ", "ac3", "ac15", "ac4", "ac8", "S_loud0", "S_low0", "S_mid0", "S_low3", "S_altmid", "S_altLM", "S_e48", "S_e2", "S_e1", "S_e3", "S_e15", "S_eH", "click"}
var weights = [cueCount]float64{1.53, 0, -2.08, 0, -1.11, 1.4, 1.71, 0, 0, -0.47, -1.06, 6.04, 3.45, -4.58, 0, 3.58, -2.58, -2.23, 0, 0, 4.25, 3, 1.95, 0, 0, 0, 0, 1.15, 0.88, 1.14, 0, 1.34, 1.18, 0, 0, 0, 0, 0, 0, 0}

func (l *listener) cues(h *hypothesis) [cueCount]float64 {
	perBeat := 1 / ((h.beats + 2) * h.unit)
	oct := math.Log2E * quickLog(h.period/easyPeriod)
	dens := math.Log2E * quickLog(h.period/l.past.meanGap()/2.5)
	u := h.use
	for i := range u {
		u[i] *= perBeat
	}
	n, a, p, A, E := &h.length, &h.accent, h.period, l.lags.pairs.at, l.lags.echoes.at
	return [cueCount]float64{
		h.fit / (l.past.hits + 4),
		oct,
		oct * oct,
		dens,
		dens * dens,
		h.opening,
		u[0],
		u[6],
		u[4],
		u[8],
		u[1] + u[2] + u[5] + u[7] + u[10] + u[11],
		n[0] * perBeat,
		n[6] * perBeat,
		(n[3] + n[4]) * perBeat,
		(n[8] + n[9]) * perBeat,
		u[0] * u[0],
		(u[4] + u[8]) * u[6],
		u[3] - u[9] + u[4] - u[8],
		u[4] * u[8],
		(u[3] + u[9]) * u[6],
		max(A(4*p), A(8*p)),
		A(p) + A(2*p),
		A(p / 4),
		A(3 * p),
		A(1.5 * p),
		A(4 * p),
		A(8 * p),
		a[0][0] * perBeat,
		a[0][1] * perBeat,
		a[0][2] * perBeat,
		(a[3][1] + a[4][1]) * perBeat,
		math.Abs(h.backbeat[2]) * perBeat,
		math.Abs(h.backbeat[1]-h.backbeat[2]) * perBeat,
		max(E(4*p), E(8*p)),
		E(2 * p),
		E(p),
		E(3 * p),
		E(1.5 * p),
		E(p / 2),
		l.clickness(h),
	}
}
func (l *listener) judge(h *hypothesis) {
	score, cues := 0.0, l.cues(h)
	for i, c := range &cues {
		score += weights[i] * c
	}
	score += clickW * cues[cueCount-1]
	if near(h.period, l.familiar, same.tempo) {
		score += familiarity * ramp(l.age(), 10, 0)
	}
	h.score = score
}

var clickW = 15.0

// clickness is 1 if the hits are a plain click at the hypothesis's tempo: one on every beat, none between, and no
// pattern in their sound. It is 0 for anything clearly else.
func (l *listener) clickness(h *hypothesis) float64 {
	onBeats := h.use[onBeat] / h.unit
	oneForOne := ramp(onBeats/max(l.past.hits, h.beats), 0.78, 0.9)
	if oneForOne == 0 {
		return 0
	}
	echoes := &l.lags.echoes
	pattern := max(echoes.at(2*h.period), echoes.at(3*h.period), echoes.at(4*h.period)) - echoes.at(h.period)
	return oneForOne * ramp(pattern, 0.25, 0.1)
}
