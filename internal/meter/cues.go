package meter

import "math"

const cueCount = 48

var cueNames = []string{"fit", "barFit", "recentFit", "oct", "oct2", "dens2", "opening", "u0", "u6", "u3", "u9", "u4", "u8", "uOther",
	"len0", "len6", "len3", "len9", "len8", "lead0", "lead6", "lead3", "lead9", "ac1", "ac2", "ac3", "ac4", "ac8", "acHalf", "u0sq", "swing", "bin",
	"loud0", "low0", "mid0", "high0", "loud6", "low6", "mid6", "high6", "altLM", "altLoud", "altMid", "altHigh", "logu0", "len4", "ac15", "fitsum"}
var weights = [cueCount]float64{1.80, 2.09, 1.46, 0.57, -1.57, -1.11, 2.63, 0.99, -0.74, -1.79, 0.46, -0.51, 0.24, -0.58, 6.10, 1.55, -3.91, -2.15, -1.55, 0.37, 1.08, -1.53, 1.90, 4.87, 3.53, -0.52, 4.00, 2.21, 2.63, 2.12, -1.60, 1.52, 3, 3, 3, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0.13, -2.55, -1.22, -0.77}

func (t *Tracker) cues(h *hypothesis) [cueCount]float64 {
	perBeat, perHit := 1/(h.beats+2), 1/(t.past.weight+4)
	oct := math.Log2(h.period / 0.55)
	dens := math.Log2(t.past.back(0).density * h.period / 2.5)
	u := h.use
	for i := range u {
		u[i] *= perBeat
	}
	l, d, a, p := &h.length, &h.lead, &h.accent, h.period
	return [cueCount]float64{h.fit * perHit, h.barFit * perHit, h.recentFit / (t.past.back(0).density*shortMemory + 2), oct, oct * oct, dens * dens,
		h.opening * math.Exp((t.past.start-t.past.back(0).at)/30), u[0], u[6], u[3], u[9], u[4], u[8], u[1] + u[2] + u[5] + u[7] + u[10] + u[11],
		l[0] * perBeat, l[6] * perBeat, l[3] * perBeat, l[9] * perBeat, l[8] * perBeat, d[0] * perBeat, d[6] * perBeat, d[3] * perBeat, d[9] * perBeat,
		t.lags.at(p), t.lags.at(2 * p), t.lags.at(3 * p), t.lags.at(4 * p), t.lags.at(8 * p), t.lags.at(p / 2), u[0] * u[0], (u[4] + u[8]) * u[6], (u[3] + u[9]) * u[6],
		a[0][0] * perBeat, a[0][1] * perBeat, a[0][2] * perBeat, a[0][3] * perBeat, a[6][0] * perBeat, a[6][1] * perBeat, a[6][2] * perBeat, a[6][3] * perBeat,
		math.Abs(h.alternate[low]-h.alternate[middle]) * perBeat, math.Abs(h.alternate[loud]) * perBeat, math.Abs(h.alternate[middle]) * perBeat, math.Abs(h.alternate[high]) * perBeat,
		math.Log(u[0] + 0.1), l[4] * perBeat, t.lags.at(1.5 * p), h.fit / 30,
	}
}

func (t *Tracker) judge(h *hypothesis) {
	h.score = 0
	for i, cue := range t.cues(h) {
		h.score += weights[i] * cue
	}
}
