package midi

import (
	"slices"
	"time"
)

const (
	pulsesPerBeat = 24
	// startNotice gives a receiver time between Start and the pulse that it starts on.
	startNotice = 5 * time.Millisecond
	// uncountedBeats is how long the clock waits for a bar line in music that shows none.
	uncountedBeats = 16

	// A phase error is made up over about catchUpPulses, by a bend of the tempo
	// of at most widestBend, which itself changes by at most steepestBend a pulse.
	catchUpPulses = 12
	widestBend    = 0.05
	steepestBend  = 0.005

	// The clock leans by the mean offset of about leanHits that are onTheBeat.
	leanHits  = 10
	onTheBeat = 25 * time.Millisecond

	// A period that differs by more than widestStep for strayBeats is another
	// tempo, to which no bend leads: the clock stops, and starts again on a bar line.
	widestStep = 0.25
	strayBeats = 4

	// A break lasts the longer of these before it is the end.
	longestBreak      = 4200 * time.Millisecond
	longestBreakBeats = 6
)

// clock is a phase-locked loop that makes even pulses of announced beats.
type clock struct {
	send func(message ...byte)

	lastHit, lastBeat time.Duration
	gaps              [3]time.Duration // between the latest beats
	uncounted, strays int              // beats in a row
	anchor, period    time.Duration    // the grid that is followed
	lean              time.Duration    // how far after it the drummer has been playing

	state    clockState
	due      time.Duration // of the next pulse
	pulse    int           // its place in the beat, from 0
	interval time.Duration
}

type clockState uint8

const (
	stopped clockState = iota
	starting
	running
)

func (c *clock) addBeat(at time.Duration, count int, now time.Duration) {
	gap := at - c.lastBeat
	c.lastBeat, c.gaps = at, [3]time.Duration{gap, c.gaps[0], c.gaps[1]}
	if c.uncounted++; count > 0 {
		c.uncounted = 0
	}
	// The median passes over a beat that is missing or has moved.
	sorted := c.gaps
	slices.Sort(sorted[:])
	usual := sorted[1]
	switch {
	case c.state == stopped:
		barLine := count == 1 || c.uncounted > uncountedBeats
		steady := near(sorted[0], sorted[2], 2*widestBend)
		if playing := at-c.lastHit < 2*gap+(at-now); barLine && steady && playing && at-startNotice > now {
			c.state, c.strays, c.anchor, c.period, c.lean = starting, 0, at, usual, 0
			c.due, c.pulse, c.interval = at, 0, c.period/pulsesPerBeat
		}
	case near(usual, c.period, widestStep):
		if near(gap, c.period, widestStep) {
			c.anchor = at
		}
		c.strays, c.period = 0, (c.period+usual)/2
	default:
		if c.strays++; c.strays >= strayBeats {
			c.stop()
		}
	}
}

// addHit leans the clock toward the strokes, since announced beats trail a tempo that keeps changing.
func (c *clock) addHit(at time.Duration) {
	c.lastHit = at
	if off := at - c.anchor; c.state == running {
		if off -= off.Round(c.period); off.Abs() < onTheBeat {
			c.lean += (off - c.lean) / leanHits
		}
	}
}

// advance sends what is due, and returns when more will be.
func (c *clock) advance(now time.Duration) (next time.Duration) {
	if now-min(c.lastHit, c.lastBeat) > max(longestBreak, longestBreakBeats*c.period) {
		c.stop()
	}
	switch {
	case c.state == stopped:
		return never
	case c.state == starting && now < c.due-startNotice:
		return c.due - startNotice
	case c.state == starting:
		c.send(clockStart)
		c.state = running
	case now >= c.due:
		c.send(clockPulse)
		c.plan(now)
	}
	return c.due
}

// plan times the pulse after the one that has just been sent.
func (c *clock) plan(now time.Duration) {
	even := c.period / pulsesPerBeat
	c.pulse = (c.pulse + 1) % pulsesPerBeat
	// Time lost to a stall is a phase error like any other, and no cause for a burst.
	sent := max(c.due, now-even/4)
	late := sent + even - (c.anchor + c.lean + time.Duration(c.pulse)*even)
	late -= late.Round(c.period)
	wanted := even - limit(late/catchUpPulses, widestBend, even)
	c.interval += limit(wanted-c.interval, steepestBend, even)
	c.due = sent + c.interval
}

func (c *clock) stop() {
	if c.state == running {
		c.send(clockStop)
	}
	c.state = stopped
}

// limit keeps a change within a share of whole, either way.
func limit(change time.Duration, share float64, whole time.Duration) time.Duration {
	most := time.Duration(share * float64(whole))
	return min(max(change, -most), most)
}

func near(length, usual time.Duration, share float64) bool {
	return limit(length-usual, share, usual) == length-usual
}
