package beat

import "math"

const (
	fewestHits  = 3 // before there is a pulse, unless its tempo is familiar
	opinionHits = 3 // over which the chances are smoothed

	// The chance that some hypothesis is right, at which a pulse starts and ends.
	beatSure   = 0.8 // whatever the leader's fit
	beatOn     = 0.5 // if it fits better than hits at random times
	beatOff    = 0.2
	beatOffFit = -12.0 // a fit that also ends it

	// The chance that the leader's tempo is right, at which trust starts and ends.
	trustSure    = 0.95 // needs half the fit, once the tempo has stood for half of settleTime
	trustOn      = 0.8
	trustSettled = 0.4 // once the tempo has stood for settleTime
	trustOff     = 0.1

	standTime      = 1.5 // seconds for which an unfamiliar tempo must stand in any case
	settleTime     = 8.0
	trustFit       = 6.0 // log likelihood by which the leader must beat hits at random times
	trustRecentFit = 0.2 // the same for each of the latest hits
	trustDoubt     = 8.0 // log likelihood whose loss ends trust
)

// verdict decides whether there is a beat, and whether its tempo may be shown. Both turn on less easily than they
// stay on, so that neither flickers.
type verdict struct {
	beat, trusted       bool
	anyBeat, rightTempo float64 // smoothed chances
	hits                float64 // that they stand on, up to opinionHits
}

func (v *verdict) update(l *listener, doubt float64) {
	familiar := near(l.leader.period, l.familiar, same.tempo)
	if l.leader.period == 0 || l.past.total < fewestHits && !familiar {
		*v = verdict{}
		return
	}
	anyBeat, rightTempo := l.chances()
	v.hits = min(v.hits+1, opinionHits)
	v.anyBeat += (anyBeat - v.anyBeat) / v.hits
	v.rightTempo += (rightTempo - v.rightTempo) / v.hits
	v.beat = v.anyBeat > beatSure || v.anyBeat > beatOn && l.leader.fit > 0 ||
		v.beat && v.anyBeat > beatOff && l.leader.fit > beatOffFit

	switch {
	case !v.beat || doubt > trustDoubt || l.held < standTime && !familiar:
		v.trusted = false
	case v.trusted:
		v.trusted = v.rightTempo > trustOff
	default:
		v.trusted = doubt < trustDoubt/2 && v.convinced(l, familiar)
	}
}

func (v *verdict) convinced(l *listener, familiar bool) bool {
	fit, chance := trustFit, trustOn
	if familiar || v.rightTempo > trustSure && l.held > settleTime/2 {
		fit /= 2
	}
	if l.held > settleTime {
		chance = trustSettled
	}
	return l.leader.fit > fit && l.leader.recentFit > trustRecentFit && v.rightTempo > chance
}

// chances returns the probability that any hypothesis is right, and that one at the leader's tempo is.
func (l *listener) chances() (anyBeat, rightTempo float64) {
	const largestScore = 100
	for i := range l.alive {
		h := &l.pool[i]
		odds := math.Exp(clamp(h.score, -largestScore, largestScore))
		anyBeat += odds
		if near(l.leader.period, h.period, same.tempo) {
			rightTempo += odds
		}
	}
	return anyBeat / (1 + anyBeat), rightTempo / (1 + anyBeat)
}
