package beat

const (
	poolSize = 30                       // hypotheses that are kept from hit to hit
	poolRoom = poolSize + proposals + 1 // with those that one hit can add
)

const (
	replayHits  = 60   // a hit's budget for trying new hypotheses on the history
	shadowTime  = 3.0  // seconds for which a tempo must stand before a stiff clock can keep it
	loyalty     = 0.7  // score by which a rival must beat the leader to count
	patience    = 6.0  // seconds times score beyond that, after which it takes over
	loyaltyTime = 40.0 // seconds of playing over which the patience grows
)

var (
	twins   = tolerance{tempo: 0.01, phase: 0.02} // merged
	covered = tolerance{tempo: 0.02, phase: 0.04} // not worth starting
	same    = tolerance{tempo: 0.04, phase: 0.06} // the same beat to a listener
)

// listener weighs a pool of hypotheses over one stretch of playing, and keeps a leader among them.
type listener struct {
	judge   *judge
	periods span
	stretch
}

// stretch is what a listener knows of the playing.
type stretch struct {
	past     history
	lags     periodicity
	pool     [poolRoom]hypothesis
	alive    int
	budget   int     // hits that may still be replayed; negative after an overdraft
	turn     int     // the proposal that was tried last
	familiar float64 // period from before the silence, or 0

	leader     hypothesis // a copy; its period is 0 when there is none
	held       float64    // seconds for which the leader's tempo has stood
	discontent float64    // see patience
	settled    bool       // the leader's beat is being given out
	pinned     bool       // and the player has vouched for it
}

// forget starts a new stretch.
func (l *listener) forget() {
	l.stretch = stretch{}
	l.past.silenceBefore = -1
}

// hear takes in a hit, and returns the log likelihood that the leader gave it beforehand.
func (l *listener) hear(s sound) float64 {
	next := l.past.add(s)
	l.lags.add(&l.past)
	if l.past.total == 1 {
		if l.familiar > 0 {
			l.pool[0].suppose(l.familiar, &l.past)
			l.alive = 1
		}
		return 0
	}
	length := l.past.back(1).Length
	if l.leader.period > 0 {
		l.leader.hear(next, length)
	}
	fit := l.leader.lastFit
	for i := range l.alive {
		l.pool[i].hear(next, length)
	}
	l.spawn()
	l.shadow()
	l.judge.score(l)
	l.prune()
	l.elect(next.gap)
	return fit
}

// spawn supposes a beat on the latest hit at each proposed period in turn, as far as the budget goes.
func (l *listener) spawn() {
	periods := l.lags.propose(l.periods)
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
// the weakest but the leader until the pool has its size.
func (l *listener) prune() {
	for i := l.alive - 1; i >= 0; i-- {
		h := &l.pool[i]
		vouched := l.pinned && h.agrees(&l.leader.clock, same)
		drop := !l.periods.holds(h.period) && !vouched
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
		weakest := -1
		for i := range l.alive {
			if h := &l.pool[i]; (weakest < 0 || h.score < l.pool[weakest].score) && !h.agrees(&l.leader.clock, twins) {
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

// elect picks the leader. Once its beat has been given out, another must outscore it for a while to replace it.
func (l *listener) elect(gap float64) {
	var best, heir *hypothesis // of all, and of those that carry on the leader's beat
	for i := range l.alive {
		h := &l.pool[i]
		if best == nil || h.score > best.score {
			best = h
		}
		if h.agrees(&l.leader.clock, same) && (heir == nil || h.score > heir.score) {
			heir = h
		}
	}
	if best == nil {
		l.leader, l.held = hypothesis{}, 0
		return
	}
	if heir != nil && l.settled {
		l.discontent = max(0, l.discontent+(best.score-heir.score-loyalty)*gap)
		if l.pinned || l.discontent <= patience*ramp(l.past.age(), 0, loyaltyTime) {
			best = heir
		}
	}
	if best != heir {
		l.discontent = 0
	}
	if l.held += gap; !near(best.period, l.leader.period, same.tempo) {
		l.held = 0
	}
	l.leader = *best
}

// appoint makes a beat on the latest hit the leader.
func (l *listener) appoint(period float64) {
	l.leader.suppose(period, &l.past)
	l.alive = min(l.alive+1, poolSize)
	l.pool[l.alive-1] = l.leader
}

func (l *listener) beatsOf(h *hypothesis) grid {
	return grid{l.past.back(0).at - h.offBeat(), h.period}
}
