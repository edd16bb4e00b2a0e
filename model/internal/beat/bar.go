package beat

import (
	"cmp"
	"math"
	"slices"

	"github.com/livetap/livetap/internal/nn"
)

const (
	usualMeter = 4

	// Readings is the room for every meter up to seven with every bar line, and for no bars at all.
	Readings = 32
	// BarKeep is the share of a reading's score that outlasts a beat.
	BarKeep = 0.97

	replayedBeats = 20  // heard again when the beat moves
	barOn         = 0.5 // the chance at which a reading is first given
	barLoyalty    = 1.5 // the score by which another must beat it
)

// Reading is one way to count: bars of Meter beats, which start on the beats whose number leaves the remainder First.
// The zero value is music without bars.
type Reading struct{ Meter, First int }

// Index is the place of the reading's score.
func (r Reading) Index() int { return r.Meter*(r.Meter-1)/2 + r.First }

// Evidence is the network's output that speaks for the reading at a beat: the one for the count that it gives that beat.
func (r Reading) Evidence(beat int) int {
	return Reading{r.Meter, wrap(beat-r.First, max(1, r.Meter))}.Index()
}

// ReadingsOf lists those of a meter. Zero stands for three, four and no bars.
func ReadingsOf(meter int) (readings []Reading) {
	if meter == 0 {
		return append(append(ReadingsOf(usualMeter), ReadingsOf(3)...), Reading{})
	}
	for first := range meter {
		readings = append(readings, Reading{meter, first})
	}
	return readings
}

// bars counts the beats. A recurrent network hears each and says which count it sounds like, and every reading adds
// up the evidence for the counts that it gives. The adding carries the count through fills and breaks.
type bars struct {
	memory   *nn.Recurrent
	output   *nn.Dense
	readings []Reading
	figure   Figure
	evidence [Readings]float32
	counting
}

// counting is all that is known of the bars since the beat last moved.
type counting struct {
	figures figures
	next    grid // anchored on the first beat that is not yet heard out; none before there is a beat
	number  int  // of that beat
	scores  [Readings]float64
	chosen  Reading
	pinned  bool // the player has said that a bar starts on
	one     int  // the beat with this number
}

func newBars(layers nn.Layers, meter int) bars {
	return bars{memory: nn.NewRecurrent(layers[:2], 1, 1), output: layers[2], readings: ReadingsOf(meter)}
}

func (b *bars) forget() {
	b.counting = counting{}
	b.memory.Restart(0)
}

// reading returns the meter, or 0 if it is unknown, and the time of a bar line.
func (b *bars) reading() (meter int, line float64) {
	if b.chosen.Meter == 0 {
		return 0, 0
	}
	return b.chosen.Meter, b.next.anchor - float64(wrap(b.number-b.chosen.First, b.chosen.Meter))*b.next.period
}

// follow keeps in step with the beats. If they have moved, it starts again from as far back as it can.
func (b *bars) follow(beats grid, past *history) {
	const tempoSlack, phaseSlack = 0.15, 0.2 // shares of a beat
	if beats.period == 0 {
		b.forget()
		return
	}
	at := beats.nearest(b.next.anchor)
	if !near(beats.period, b.next.period, tempoSlack) || math.Abs(at-b.next.anchor) > phaseSlack*beats.period {
		b.forget()
		oldest := max(past.back(past.size()-1).at, past.back(0).at-replayedBeats*beats.period)
		at = beats.nearest(oldest - (0.5-figureLead)*beats.period)
	}
	b.next = grid{at, beats.period}
}

// advance hears the beats that are over.
func (b *bars) advance(now float64, past *history) {
	const beatsAtOnce = 4 // spreads a replay over a few ticks
	for range beatsAtOnce {
		if b.next.period == 0 || now < b.next.anchor+(1-figureLead)*b.next.period+strokeWait {
			return
		}
		b.figures.describe(b.next, past, &b.figure)
		b.output.Forward(b.evidence[:], b.memory.Forward(nn.Vector(&b.figure)))
		for _, r := range b.readings {
			b.scores[r.Index()] = BarKeep*b.scores[r.Index()] + float64(b.evidence[r.Evidence(b.number)])
		}
		b.number++
		if b.next.anchor += b.next.period; now < b.next.anchor+b.next.period {
			b.choose()
		}
	}
}

// pin makes the beat nearest to a time the start of a bar.
func (b *bars) pin(at float64) {
	b.pinned, b.one = true, b.number+int(math.Round((at-b.next.anchor)/b.next.period))
	meter := b.chosen.Meter
	if meter == 0 {
		meter = b.readings[0].Meter
	}
	b.chosen = Reading{meter, wrap(b.one, meter)}
}

// choose picks the reading, with a bias to the one in use. If the player has placed the bar line, only the meter is open.
func (b *bars) choose() {
	if b.pinned {
		for _, r := range b.readings {
			if r.Meter > 0 && r.First == wrap(b.one, r.Meter) && b.meterScore(r.Meter) > b.meterScore(b.chosen.Meter)+barLoyalty {
				b.chosen = r
			}
		}
		return
	}
	score := func(r Reading) float64 { return b.scores[r.Index()] }
	best := slices.MaxFunc(b.readings, func(one, other Reading) int { return cmp.Compare(score(one), score(other)) })
	var odds float64 // of all readings against the best
	for _, r := range b.readings {
		odds += math.Exp(score(r) - score(best))
	}
	if b.chosen.Meter == 0 && 1/odds > barOn || b.chosen.Meter > 0 && score(best) > score(b.chosen)+barLoyalty {
		b.chosen = best
	}
}

// meterScore is that of a meter's best reading, wherever it puts the bar line.
func (b *bars) meterScore(meter int) float64 {
	best := math.Inf(-1)
	for first := range meter {
		best = max(best, b.scores[Reading{meter, first}.Index()])
	}
	return best
}
