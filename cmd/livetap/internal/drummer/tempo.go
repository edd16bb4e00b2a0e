package drummer

import (
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/session"
)

const (
	// tempoSpan is the time over which the opening and the closing tempo are taken.
	tempoSpan = 10 * time.Second
	// readingBeats is how many beats each way a Reading takes in.
	readingBeats = 4
	// The tempo departs when it is off by a share of noticeable for leastDeparture.
	noticeable     = 0.02
	leastDeparture = 3 * time.Second
)

// Reading is the tempo around one beat.
type Reading struct {
	At         time.Duration
	BPM        float64
	OpeningBPM float64 // what the drummer set out at: at the start, or on taking up another tempo
}

// Excess is the share by which the tempo is above the opening one.
func (r Reading) Excess() float64 { return r.BPM/r.OpeningBPM - 1 }

// Departure is a stretch that rushed or dragged.
type Departure struct {
	session.Span
	Excess float64 // at its furthest; negative if it dragged
}

func (p *Playing) readTempo(passages []passage) {
	var lengths []time.Duration // of every beat
	for _, passage := range passages {
		for i, at := range passage.beats[1:] {
			lengths = append(lengths, at-passage.beats[i])
		}
	}
	p.StartBPM = openingBPM(lengths)
	opening, latest, ahead := p.StartBPM, 0.0, lengths
	for _, passage := range passages {
		beats := passage.beats
		if own := openingBPM(ahead[:len(beats)-1]); latest > 0 && !isSameTempo(own/latest) {
			opening = own
		}
		readings := make([]Reading, len(beats))
		for i, at := range beats {
			around := beats[max(0, i-readingBeats):min(len(beats), i+readingBeats+1)]
			readings[i] = Reading{at, float64(len(around)-1) / around.Length().Minutes(), opening}
		}
		p.Tempo, p.Departures = append(p.Tempo, readings), append(p.Departures, departuresOf(readings)...)
		latest, ahead = readings[len(readings)-1].BPM, ahead[len(beats)-1:]
	}
	slices.Reverse(lengths)
	p.EndBPM = openingBPM(lengths)
}

// openingBPM is the tempo of the first tempoSpan of some beats' lengths.
func openingBPM(lengths []time.Duration) float64 {
	count, total := 0, time.Duration(0)
	for ; count < len(lengths) && total < tempoSpan; count++ {
		total += lengths[count]
	}
	return float64(count) / total.Minutes()
}

func departuresOf(readings []Reading) (departures []Departure) {
	side := func(r Reading) int { return max(-1, min(int(r.Excess()/noticeable), 1)) }
	for len(readings) > 0 {
		n, d := 0, Departure{Span: session.Span{From: readings[0].At}}
		for ; n < len(readings) && side(readings[n]) == side(readings[0]); n++ {
			if d.To = readings[n].At; math.Abs(readings[n].Excess()) > math.Abs(d.Excess) {
				d.Excess = readings[n].Excess()
			}
		}
		if side(readings[0]) != 0 && d.To-d.From >= leastDeparture {
			departures = append(departures, d)
		}
		readings = readings[n:]
	}
	return departures
}

// Drift is the share by which the closing tempo is above the one that the drummer last set out at.
func (p *Playing) Drift() float64 { return p.EndBPM/p.Tempo[len(p.Tempo)-1][0].OpeningBPM - 1 }
