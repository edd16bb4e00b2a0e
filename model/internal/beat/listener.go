package beat

import "math"

const (
	poolSize = 30                       // hypotheses that are kept from hit to hit
	poolRoom = poolSize + proposals + 1 // with those that one hit can add
)

const (
	replayHits  = 60  // a hit's budget for trying new hypotheses on the history
	loyalty     = 1.5 // score by which a rival must beat the leader
	shadowTime  = 3.0 // seconds for which a tempo must stand before a stiff clock can keep it
	loyaltyTime = 6.0 // seconds over which a new leader earns it
)

var (
	twins   = tolerance{tempo: 0.01, phase: 0.02} // merged
	covered = tolerance{tempo: 0.02, phase: 0.04} // not worth starting
	same    = tolerance{tempo: 0.04, phase: 0.06} // the same beat to a listener
)

// listener weighs a pool of hypotheses over one stretch of playing, and keeps a leader among them.
type listener struct {
	judge    *judge
	past     history
	lags     periodicity
	pool     [poolRoom]hypothesis
	alive    int
	budget   int     // hits that may still be replayed; negative after an overdraft
	turn     int     // the proposal that was tried last
	familiar float64 // period from before the silence, or 0

	leader hypothesis // a copy; its period is 0 when there is none
	held   float64    // seconds for which the leader's tempo has stood
	start  float64    // time of the first hit
}

// forget starts a new stretch.
func (l *listener) forget() {
	l.past, l.lags, l.leader = history{}, periodicity{}, hypothesis{}
	l.alive, l.budget, l.turn, l.familiar, l.held = 0, 0, 0, 0, 0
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
	}
	l.spawn()
	l.shadow()
	l.judge.score(l)
	l.prune()
	l.elect(next.gap)
	return fit
}

// age is the seconds from the first hit to the latest.
func (l *listener) age() float64 { return l.past.back(0).at - l.start }

// spawn supposes a beat on the latest hit at each proposed period in turn, as far as the budget goes.
func (l *listener) spawn() {
	periods := l.lags.propose()
	l.budget = min(l.budget, 0) + replayHits
	for tried := 0; tried < proposals && l.budget > 0; tried++ {
		l.turn = (l.turn + 1) % proposals
		if period := periods[l.turn]; period > 0 && !l.covers(period) {
			l.pool[l.alive].suppose(period, &l.past)
			l.alive++
			l.budget -= l.past.size()
		}
	}
}

// shadow sees to it that the leader has a twin with the other kind of clock.
func (l *listener) shadow() {
	if l.leader.period == 0 || l.held < shadowTime {
		return
	}
	for i := range l.alive {
		if h := &l.pool[i]; h.stiff != l.leader.stiff && h.agrees(&l.leader.clock, same) {
			return
		}
	}
	l.pool[l.alive] = l.leader
	l.pool[l.alive].stiff = !l.leader.stiff
	l.alive++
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

// prune drops the hypotheses that left the range of tempi, the weaker of two that have run together, and then
// the weakest of all until the pool has its size.
func (l *listener) prune() {
	for i := l.alive - 1; i >= 0; i-- {
		h := &l.pool[i]
		drop := h.period < shortestPeriod || h.period > longestPeriod
		for j := 0; j < i && !drop; j++ {
			if drop = h.stiff == l.pool[j].stiff && h.agrees(&l.pool[j].clock, twins); drop && h.score > l.pool[j].score {
				l.pool[j] = *h
			}
		}
		if drop {
			l.drop(i)
		}
	}
	for l.alive > poolSize {
		weakest := 0
		for i := range l.alive {
			if l.pool[i].score < l.pool[weakest].score {
				weakest = i
			}
		}
		l.drop(weakest)
	}
}

func (l *listener) drop(i int) {
	l.alive--
	l.pool[i] = l.pool[l.alive]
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
