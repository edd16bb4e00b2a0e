package meter

import "math"

const cueCount = 86

var cueNames = []string{"fit","barFit","recentFit","oct","oct2","dens","dens2","opening","opening1","u0","u6","u3","u9","u4","u8","uOther","len0","len6","len3","len9","len8","len4","lead0","lead6","lead3","lead9","u0sq","swing","bin","tern","mix","early","u39","shuf","u06","offd","maxb","minb","altb","maxpair","lenE","spread","placed","ac48","ac34","acsub","ac1","S_e1","ac2","S_e2","ac3","S_e3","ac4","S_e4","ac6","S_e6","ac8","S_e8","acH","S_eH","ac15","S_e15","acQ","S_eQ","acT","S_eT","ac75","S_e75","S_loud0","S_loud6","S_loud3","S_altloud","S_low0","S_low6","S_low3","S_altlow","S_mid0","S_mid6","S_mid3","S_altmid","S_high0","S_high6","S_high3","S_althigh","S_altLM","S_altLMH"}
var weights = [cueCount]float64{1.53, 0, 0, 0, -2.08, 0, -1.11, -0.04, 1.36, 1.71, 0, 0, 0, 0, -0.47, -1.06, 6.04, 3.45, 0, 0, 0, 0, 0, 0, 0, 0, 3.58, -2.58, 0, 0, 0, -2.23, 0, 0, 0, 0, 0, 0, 0, 0, -4.58, -1.62, 0, 4.25, 0, 0, 3.53, 0, 2.71, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1.95, 0, 0, 0, 0, 0, 1.15, 0, 0, 0, 0.88, 0, 0, 0, 1.14, 0, 0, 1.34, 0, 0, 0, 0, 1.18, 1.16}

func (t *Tracker) cues(h *hypothesis) [cueCount]float64 {
	perBeat, perHit := 1/(h.beats+2)/h.unit, 1/(t.past.weight+4)
	oct := math.Log2E * quickLog(h.period/0.55)
	dens := math.Log2E * quickLog(t.past.back(0).density*h.period/2.5)
	u := h.use
	for i := range u {
		u[i] *= perBeat
	}
	l, d, a, p := &h.length, &h.lead, &h.accent, h.period
op:=30/(30+t.past.back(0).at-t.past.start)
b0,b1,b2,b3:=h.barUse[0]*perBeat*4,h.barUse[12]*perBeat*4,h.barUse[24]*perBeat*4,h.barUse[36]*perBeat*4
return [cueCount]float64{
h.fit*perHit,
h.barFit*perHit,
h.recentFit/(t.past.back(0).density*shortMemory+2),
oct,
oct*oct,
dens,
dens*dens,
h.opening*op,
h.opening,
u[0],
u[6],
u[3],
u[9],
u[4],
u[8],
u[1]+u[2]+u[5]+u[7]+u[10]+u[11],
l[0]*perBeat,
l[6]*perBeat,
l[3]*perBeat,
l[9]*perBeat,
l[8]*perBeat,
l[4]*perBeat,
d[0]*perBeat,
d[6]*perBeat,
d[3]*perBeat,
d[9]*perBeat,
u[0]*u[0],
(u[4]+u[8])*u[6],
(u[3]+u[9])*u[6],
u[4]*u[8],
(u[4]+u[8])*(u[3]+u[9]),
u[3]-u[9]+u[4]-u[8],
u[3]*u[9],
u[8]*u[0],
u[0]*u[6],
max(0,u[6]-u[0]),
max(b0,b1,b2,b3),
min(b0,b1,b2,b3),
math.Abs(b0+b2-b1-b3),
max(b0+b2,b1+b3),
(l[3]+l[4])*perBeat,
quickLog((h.scatter+0.003)/(h.placed+10)),
h.placed*perHit,
max(t.lags.at(4*p),t.lags.at(8*p)),
max(t.lags.at(4*p),t.lags.at(3*p)),
max(t.lags.at(p/2),t.lags.at(p/3)),
t.lags.at(1*p),
t.lags.echo(1*p),
t.lags.at(2*p),
t.lags.echo(2*p),
t.lags.at(3*p),
t.lags.echo(3*p),
t.lags.at(4*p),
t.lags.echo(4*p),
t.lags.at(6*p),
t.lags.echo(6*p),
t.lags.at(8*p),
t.lags.echo(8*p),
t.lags.at(0.5*p),
t.lags.echo(0.5*p),
t.lags.at(1.5*p),
t.lags.echo(1.5*p),
t.lags.at(0.25*p),
t.lags.echo(0.25*p),
t.lags.at(0.3333333333333333*p),
t.lags.echo(0.3333333333333333*p),
t.lags.at(0.75*p),
t.lags.echo(0.75*p),
a[0][0]*perBeat,
a[6][0]*perBeat,
(a[3][0]+a[4][0])*perBeat,
math.Abs(h.alternate[0])*perBeat,
a[0][1]*perBeat,
a[6][1]*perBeat,
(a[3][1]+a[4][1])*perBeat,
math.Abs(h.alternate[1])*perBeat,
a[0][2]*perBeat,
a[6][2]*perBeat,
(a[3][2]+a[4][2])*perBeat,
math.Abs(h.alternate[2])*perBeat,
a[0][3]*perBeat,
a[6][3]*perBeat,
(a[3][3]+a[4][3])*perBeat,
math.Abs(h.alternate[3])*perBeat,
math.Abs(h.alternate[low]-h.alternate[middle])*perBeat,
math.Abs(h.alternate[low]-(h.alternate[middle]+h.alternate[high])/2)*perBeat,
}
}

func (t *Tracker) judge(h *hypothesis) {
	score, cues := 0.0, t.cues(h)
	for i, cue := range &cues {
		score += weights[i] * cue
	}
	h.score = score
}
