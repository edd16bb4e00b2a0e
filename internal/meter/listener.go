package meter

import "math"

const poolSize = 48

var (
	replayHits  = 150.0 // a hit's budget for trying new hypotheses on the history
	loyalty     = 2.0   // score by which a rival must beat the leader
	loyaltyTime = 6.0   // seconds over which a new leader earns it
	familiarity = 2.0   // score for the tempo from before the silence
)

var (
	twins   = tolerance{tempo: 0.01, phase: 0.02} // merged
	covered = tolerance{tempo: 0.02, phase: 0.04} // not worth starting
	same    = tolerance{tempo: 0.04, phase: 0.06} // the same beat to a listener
)

// listener weighs a pool of hypotheses over one stretch of playing, and keeps a leader among them.
type listener struct {
	past     history
	lags     periodicity
	pool     [poolSize]hypothesis
	alive    int
	turn     int     // the proposal that was tried last
	familiar float64 // period from before the silence, or 0

	leader hypothesis // a copy; its period is 0 when there is none
	held   float64    // seconds for which the leader's tempo has stood
	start  float64    // time of the first hit
}

// forget starts a new stretch.
func (l *listener) forget() {
	l.past, l.lags, l.leader = history{}, periodicity{}, hypothesis{}
	l.alive, l.turn, l.familiar, l.held = 0, 0, 0, 0
}

// hear takes in a hit, and returns the log likelihood that the leader gave it beforehand.
func (l *listener) hear(at float64, s sound) float64 {
	next := l.past.add(at, s)
	l.lags.add(&l.past)
	if l.past.total == 1 {
		l.start = at
		if l.familiar > 0 {
			l.pool[0].suppose(l.familiar, &l.past)
			l.alive = 1
		}
		return 0
	}
	if l.leader.period > 0 {
		l.leader.hear(next)
	}
	fit := l.leader.latestFit
	for i := range l.alive {
		l.pool[i].hear(next)
		l.judge(&l.pool[i])
	}
	l.spawn()
	l.prune()
	l.elect(next.gap)
	return fit
}

// age is the seconds from the first hit to the latest.
func (l *listener) age() float64 { return l.past.back(0).at - l.start }

// spawn supposes a beat on the latest hit at each proposed period in turn, as far as the budget goes.
func (l *listener) spawn() {
	periods := l.lags.propose()
	for tried, spent := 0, 0; tried < proposals && spent < int(replayHits); tried++ {
		l.turn = (l.turn + 1) % proposals
		if period := periods[l.turn]; period > 0 && !l.covers(period) {
			h := l.vacancy()
			h.suppose(period, &l.past)
			l.judge(h)
			spent += l.past.size()
		}
	}
}

func (l *listener) covers(period float64) bool {
	wanted := clock{period: period}
	for i := range l.alive {
		if wanted.agrees(&l.pool[i].clock, covered) {
			return true
		}
	}
	return false
}

// vacancy returns a free place in the pool, or else that of the weakest hypothesis.
func (l *listener) vacancy() *hypothesis {
	if l.alive < poolSize {
		l.alive++
		return &l.pool[l.alive-1]
	}
	weakest := &l.pool[0]
	for i := range l.pool {
		if l.pool[i].score < weakest.score {
			weakest = &l.pool[i]
		}
	}
	return weakest
}

// prune drops the hypotheses that left the range of tempi, and the weaker of two that have run together.
func (l *listener) prune() {
	for i := l.alive - 1; i >= 0; i-- {
		h := &l.pool[i]
		drop := h.period < shortestPeriod || h.period > longestPeriod
		for j := 0; j < i && !drop; j++ {
			if drop = h.agrees(&l.pool[j].clock, twins); drop && h.score > l.pool[j].score {
				l.pool[j] = *h
			}
		}
		if drop {
			l.alive--
			*h = l.pool[l.alive]
		}
	}
}

// elect picks the leader, with a bias to the one in office.
func (l *listener) elect(gap float64) {
	var best *hypothesis
	bestScore, bias := math.Inf(-1), loyalty*ramp(l.age(), 0, loyaltyTime)
	for i := range l.alive {
		h := &l.pool[i]
		score := h.score
		if h.agrees(&l.leader.clock, same) {
			score += bias
		}
		if score > bestScore {
			best, bestScore = h, score
		}
	}
	if best == nil {
		l.leader, l.held = hypothesis{}, 0
		return
	}
	if l.held += gap; !near(best.period, l.leader.period, same.tempo) {
		l.held = 0
	}
	l.leader = *best
}
