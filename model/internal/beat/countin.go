package beat

import (
	"math"
	"time"
)

// countIn is how many even taps count the playing in. The beat after them starts a bar.
const countIn = 4

// countable are the periods at which people count in: 40 to 240 a minute.
var countable = span{0.245, 1.55}

// taps are the latest few times at which something was tapped.
type taps struct {
	times [countIn]float64
	total int
	// tentative says that the taps count in unless what follows shows them to be the playing itself.
	tentative bool
	before    told // what the player had said until then
}

func (t *taps) add(at float64) {
	copy(t.times[:], t.times[1:])
	t.times[countIn-1] = at
	t.total++
}

// beats carries the taps on, with the anchor on the beat after them, if each gap is within a share of their mean.
func (t *taps) beats(evenness float64) (beats grid, even bool) {
	period := (t.times[countIn-1] - t.times[0]) / (countIn - 1)
	even = t.total >= countIn && countable.holds(period)
	for i := 1; i < countIn; i++ {
		even = even && near(period, t.times[i]-t.times[i-1], evenness)
	}
	return grid{t.times[countIn-1] + period, period}, even
}

// HearKey takes in a tap of the player's. Four even ones while nobody drums count the playing in.
func (t *Tracker) HearKey(at time.Duration) {
	const evenness, heardKey = 0.2, 0.12 // the seconds within which a microphone hears the key itself
	t.release()
	now, past := at.Seconds(), &t.listener().past
	if now-t.keys.times[countIn-1] < flam && t.keys.total > 0 {
		return
	}
	t.keys.add(now)
	beats, even := t.keys.beats(evenness)
	if !even {
		return
	}
	for hit := range past.since(t.keys.times[0] - 2*beats.period) {
		if hit.sure() && (hit.at < t.keys.times[0]-heardKey || math.Abs(hit.at-beats.nearest(hit.at)) > heardKey) {
			return
		}
	}
	t.restart()
	for n := countIn; n > 0; n-- { // evenly, since fingers are less steady than sticks
		t.listener().hear(sound{at: beats.anchor - float64(n)*beats.period, belief: 1})
	}
	t.latest.at, t.lastSure, t.keys, t.sticks.total = max(t.latest.at, now), now, taps{}, countIn+2
	t.listener().appoint(beats.period)
	t.impose(beats, true)
}

// hearStick watches the first sure hits of a piece for a count-in: four even clicks, and then something else.
func (t *Tracker) hearStick(s sound) {
	const evenness = 0.1
	sticks, main := &t.sticks, t.listener()
	if sticks.total >= countIn && !sticks.tentative {
		return
	}
	if sticks.total < countIn {
		sticks.add(s.at)
		if beats, even := sticks.beats(evenness); even && main.periods.holds(beats.period) && main.past.clicksSince(sticks.times[0]) {
			sticks.tentative, sticks.before = true, t.told
			main.appoint(beats.period)
			t.impose(beats, true)
		}
		return
	}
	// The playing starts on the next beat, with another sound or, for want of sounds, with shorter gaps.
	beats, _ := sticks.beats(evenness)
	sticks.total++
	late := (s.at - beats.anchor) / beats.period
	first := sticks.total == countIn+1
	switch {
	case first && near(1, 1+late, 2*evenness):
		sticks.tentative = main.past.clicksSince(sticks.times[0])
	case !first && late < 1-2*evenness:
		sticks.tentative = false
	default:
		sticks.tentative, t.told, t.verdict = false, sticks.before, verdict{}
		t.verdict.update(main)
		t.bars.forget()
	}
}
