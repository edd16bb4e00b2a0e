package meter

type verdict struct{ beat, trusted bool }

func (v *verdict) update(l *listener) {
	v.beat = l.leader.period > 0 && l.past.total > 2
	v.trusted = v.beat && l.held > 3 && l.leader.fit > 8
}
