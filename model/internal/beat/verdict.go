package beat

import "math"

const (
	fewestHits  = 4   // before there is a pulse, unless its tempo is familiar
	opinionTime = 0.6 // seconds over which the judge's opinion is smoothed

	// The log odds that the leader is in time, at which a pulse starts and ends, and at which trust starts.
	beatOn, beatOff, trustOn = 2.0, 0.0, 3.5
	familiarOdds             = 3.0 // added for the tempo from before a silence
	surestOdds               = 6.0 // beyond which none are stored up

	standTime  = 2.5 // seconds for which an unfamiliar tempo must stand before it is trusted
	likelyOn   = 0.9 // and the chance that it must have against the other tempi
	settleTime = 6.0 // unless it has stood so long
)

// verdict decides whether there is a beat, and whether its tempo may be shown. Both turn on less easily than they
// stay on, so that neither flickers.
type verdict struct {
	beat, trusted bool
	inTime        float64 // smoothed log odds
}

func (v *verdict) update(l *listener) {
	familiar := near(l.leader.period, l.familiar, same.tempo)
	if l.leader.period == 0 {
		*v = verdict{}
		return
	}
	odds := min(l.leader.inTime+familiarOdds*float64(oneIf(familiar))*ramp(l.past.age(), familiarityTime, 0), surestOdds)
	v.inTime += (odds - v.inTime) * (1 - math.Exp(-l.past.back(0).gap/opinionTime))
	v.beat = v.beat && v.inTime > beatOff || v.inTime > beatOn && (l.past.total >= fewestHits || familiar)
	if v.trusted {
		v.trusted = v.beat && l.held > 0
	} else {
		stood := l.held > standTime || familiar && l.held > standTime/2
		v.trusted = v.inTime > trustOn && stood && (l.held > settleTime || l.tempoChance() > likelyOn)
	}
}

// convince takes the player's word that there is a beat.
func (v *verdict) convince() { *v = verdict{beat: true, trusted: true, inTime: surestOdds} }

// tempoChance is the chance that the beat has the leader's tempo, and no other.
func (l *listener) tempoChance() float64 {
	var all, alike float64
	for i := range l.alive {
		odds := math.Exp(min(l.pool[i].score-l.leader.score, surestOdds))
		if all += odds; near(l.leader.period, l.pool[i].period, same.tempo) {
			alike += odds
		}
	}
	return alike / all
}
