package view

import (
	"math"
	"strconv"
	"time"

	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui/internal/canvas"
)

const (
	// timingWindow is how far apart a hit and a tap may be to count for asynchrony.
	timingWindow = 150 * time.Millisecond
	scoredLength = 10 * time.Second
	// scoreInterval keeps the figures still for long enough to be read.
	scoreInterval = 300 * time.Millisecond
)

// score is how well the model or the player has lately kept up.
type score struct {
	session.Matching
	lucky      bool // blind tapping could have done as well
	timed      bool
	asynchrony time.Duration
	r          float64
}

// scores are the parts of a tally that are not worked out for every frame.
type scores struct {
	scoredAt, lastPress time.Duration
	model, player       score
	following           session.Following
}

func (t *tally) rescore() {
	recent := session.Span{From: t.now - scoredLength, To: t.now}
	presses := recent.Of(t.presses)
	var lastPress time.Duration
	if len(presses) > 0 {
		lastPress = presses[len(presses)-1]
	}
	at := t.now.Truncate(scoreInterval)
	if at == t.scoredAt && lastPress == t.lastPress {
		return
	}
	t.scores = scores{scoredAt: at, lastPress: lastPress, following: session.Follow(t.all.hitTimes, t.beats, presses)}
	settled := t.now - hitWindow - hitDelay
	t.model = measure(t.all.hitTimes, t.all.tapTimes, session.Span{From: max(recent.From, t.switchedAt), To: settled})
	// The player answers only for the time since joining in and until leaving off.
	if taps := t.following.Taps; len(taps) > 0 {
		t.player = measure(t.following.Targets, taps, session.Span{From: taps[0] - hitWindow, To: min(taps[len(taps)-1]+hitWindow, settled)})
	}
}

func measure(targets, taps []time.Duration, span session.Span) score {
	scored := span.Of(targets)
	if len(scored) > 1 { // an edge between targets could part a tap from its own
		span = session.Span{From: scored[0], To: scored[len(scored)-1]}
	}
	pairs := session.Pairs(scored, taps, timingWindow)
	asynchrony, _ := session.Asynchrony(pairs)
	return score{
		Matching:   span.Match(targets, taps, hitWindow),
		lucky:      couldBeLuck(targets, taps, span),
		timed:      len(pairs) > 2, // R of fewer is 1 whatever they are
		asynchrony: asynchrony,
		r:          session.MeasureSynchrony(scored, taps).R,
	}
}

// couldBeLuck compares the taps that came close to a target with a binomial count of
// blind ones. Among fast hits every tap is within hitWindow, so close is half of that.
func couldBeLuck(targets, taps []time.Duration, span session.Span) bool {
	const window, deviations = hitWindow / 2, 2.5
	m := span.Match(targets, taps, window)
	chance := min(1, float64(m.Hits)*float64(2*window)/float64(span.To-span.From+2*window))
	blind := float64(m.Taps) * chance
	return float64(m.Matched) <= blind+deviations*math.Sqrt(blind*(1-chance))
}

func (v *View) drawScores() {
	const longest = len("model 100% hit  12 ms early  R 0.99")
	t, y := &v.tally, v.layout.bands[scoreLine].top
	v.drawScore(margin, y, "model", canvas.Future, t.model, "hit", t.model.lucky)
	if x := max(margin+longest+len("   "), min(v.Width/2, 48)); x+longest <= v.layout.end(y) {
		// A player who is steadily early is no closer than luck, and needs the figures most.
		v.drawScore(x, y, "you", canvas.Player, t.player, either(t.following.Beat, "on beat", "hit"), false)
	}
}

func (v *View) drawScore(x, y int, who string, ink canvas.Ink, s score, target string, luck bool) {
	x = v.Text(x, y, who, ink) + 1
	switch {
	case v.shown.Status.NoRhythm:
		v.Text(x, y, "no rhythm to score", canvas.Faint)
	case s.Taps == 0:
		v.Text(x, y, "no taps yet", canvas.Faint)
	case luck:
		v.Text(x, y, "no better than luck", canvas.Faint)
	default:
		x = v.Text(x, y, strconv.Itoa(quantise(float32(s.F()), 100))+"%", canvas.Strong)
		x = v.Text(x+1, y, target, canvas.Plain)
		if s.timed {
			x = v.Text(x+2, y, earlyOrLate(s.asynchrony), canvas.Plain)
			v.Text(x+2, y, "R "+strconv.FormatFloat(s.r, 'f', 2, 64), canvas.Plain)
		}
	}
}
