package meter

import "math"

var (
	fewestHits     = 3.0
	opinionHits    = 3.0  // hits over which the chances are smoothed
	beatOn         = 0.5  // chance that some hypothesis is right, above which a pulse is given
	beatOff        = 0.15 // and below which it ends
	trustOn        = 0.8  // chance that the leader's tempo is right, above which it is trusted
	trustSettled   = 0.4  // the same once the tempo has stood for settleTime
	trustOff       = 0.1
	standTime      = 1.5 // seconds for which a tempo must stand in any case
	settleTime     = 8.0
	trustFit       = 6.0 // log likelihood by which the leader must beat hits at random times
	trustRecentFit = 0.2 // and by how much a hit, of late
	trustDoubt     = 8.0 // log likelihood that it may have lost of late
)

// verdict decides whether there is a beat, and whether its tempo may be shown. Both turn on less easily than they
// stay on, so that neither flickers.
type verdict struct {
	beat, trusted       bool
	anyBeat, rightTempo float64 // smoothed chances
}

func (v *verdict) update(l *listener, doubt float64) {
	familiar := near(l.leader.period, l.familiar, same.tempo)
	if l.leader.period == 0 || l.past.total < int(fewestHits) && !familiar {
		*v = verdict{}
		return
	}
	anyBeat, rightTempo := l.chances()
	step := 1 / min(opinionHits, max(1, float64(l.past.total)-fewestHits+1))
	v.anyBeat += step * (anyBeat - v.anyBeat)
	v.rightTempo += step * (rightTempo - v.rightTempo)
	v.beat = v.anyBeat > beatOn || v.beat && v.anyBeat > beatOff

	switch {
	case !v.beat || doubt > trustDoubt || l.held < standTime && !familiar:
		v.trusted = false
	case v.trusted:
		v.trusted = v.rightTempo > trustOff
	case l.leader.fit > trustFit || familiar && l.leader.fit > trustFit/2:
		v.trusted = l.leader.recentFit > trustRecentFit && doubt < trustDoubt/2 && (v.rightTempo > trustOn || l.held > settleTime && v.rightTempo > trustSettled)
	}
}

// chances returns the probability that any hypothesis is right, and that one at the leader's tempo is.
func (l *listener) chances() (anyBeat, rightTempo float64) {
	const largestScore = 100
	for i := range l.alive {
		h := &l.pool[i]
		odds := math.Exp(max(-largestScore, min(largestScore, h.score)))
		anyBeat += odds
		if near(l.leader.period, h.period, same.tempo) {
			rightTempo += odds
		}
	}
	return anyBeat / (1 + anyBeat), rightTempo / (1 + anyBeat)
}
