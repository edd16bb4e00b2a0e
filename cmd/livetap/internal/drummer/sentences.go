package drummer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/internal/drum"
)

// Sentences says what a drummer could act on, and nothing that chance would explain.
func (p *Playing) Sentences() []string {
	return slices.DeleteFunc([]string{
		p.sayTempo(), p.sayDeparture("rushed", 1), p.sayDeparture("dragged", -1), p.sayOffsets(), p.saySteadiness(), p.saySwing(),
	}, func(sentence string) bool { return sentence == "" })
}

func (p *Playing) sayTempo() string {
	change := p.EndBPM/p.StartBPM - 1
	switch {
	case math.Abs(change) < noticeable && len(p.Departures) == 0:
		return fmt.Sprintf("The tempo held at %.0f BPM.", (p.StartBPM+p.EndBPM)/2)
	case math.Abs(change) < noticeable:
		return fmt.Sprintf("The tempo began and ended near %.0f BPM.", (p.StartBPM+p.EndBPM)/2)
	case change > 0:
		return fmt.Sprintf("The tempo rose from %.0f to %.0f BPM, by %.0f%%.", p.StartBPM, p.EndBPM, 100*change)
	}
	return fmt.Sprintf("The tempo fell from %.0f to %.0f BPM, by %.0f%%.", p.StartBPM, p.EndBPM, -100*change)
}

// sayDeparture names the furthest of those with the given sign.
func (p *Playing) sayDeparture(verb string, sign float64) string {
	those := slices.DeleteFunc(slices.Clone(p.Departures), func(d Departure) bool { return sign*d.Excess < 0 })
	if len(those) == 0 {
		return ""
	}
	worst := slices.MaxFunc(those, func(a, b Departure) int { return cmp.Compare(sign*a.Excess, sign*b.Excess) })
	if len(those) > 1 {
		verb += fmt.Sprintf(" %d times, most", len(those))
	}
	return fmt.Sprintf("It %s from %s to %s, by up to %.0f%%.", verb, clock(worst.From), clock(worst.To), 100*sign*worst.Excess)
}

func clock(at time.Duration) string {
	seconds := int(at.Round(time.Second).Seconds())
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

// played lists the drums with enough strokes, from low to high.
func (p *Playing) played() (drums []drum.Kind) {
	for which := range drum.Kind(drum.Kinds) {
		if p.Drums[which].Known() {
			drums = append(drums, which)
		}
	}
	return drums
}

// sayOffsets sets each drum against the lowest.
func (p *Playing) sayOffsets() (sentence string) {
	const audibleMS, standardErrors = 5, 3
	drums := p.played()
	if len(drums) < 2 {
		return ""
	}
	anchor, opening := p.Drums[drums[0]], "The %v lands %.0f ms %s the "+drums[0].String()
	for _, which := range drums[1:] {
		t, side := p.Drums[which], "after"
		gap := t.OffsetMS - anchor.OffsetMS
		if gap < 0 {
			gap, side = -gap, "before"
		}
		if gap >= max(audibleMS, standardErrors*math.Hypot(t.StandardErrorMS(), anchor.StandardErrorMS())) {
			sentence, opening = sentence+fmt.Sprintf(opening, which, gap, side), ", and the %v %.0f ms %s it"
		}
	}
	return cmp.Or(sentence, "No drum lands clearly before or after the "+drums[0].String()) + "."
}

// StandardErrorMS is that of OffsetMS.
func (t Timing) StandardErrorMS() float64 { return t.SDMS / math.Sqrt(float64(len(t.Strokes))) }

func (p *Playing) saySteadiness() string {
	const clearRatio, clearMS = 1.4, 2
	if drums := p.played(); len(drums) > 1 {
		slices.SortFunc(drums, func(a, b drum.Kind) int { return cmp.Compare(p.Drums[a].SDMS, p.Drums[b].SDMS) })
		best, worst := drums[0], drums[len(drums)-1]
		if low, high := p.Drums[best].SDMS, p.Drums[worst].SDMS; high > max(clearRatio*low, low+clearMS) {
			return fmt.Sprintf("The %v is the least steady: it varies by %.0f ms, and the %v by %.0f.", worst, high, best, low)
		}
	}
	return fmt.Sprintf("Strokes vary by %.0f ms around the pulse.", p.All.SDMS)
}

func (p *Playing) saySwing() string {
	const leastShare = 0.535
	if p.Swing.Share < leastShare {
		return ""
	}
	notes := "eighths"
	if p.Swing.Sixteenths {
		notes = "sixteenths"
	}
	return fmt.Sprintf("The %s swing at %.0f%%, where 50 is straight and 67 is triplets.", notes, 100*p.Swing.Share)
}
