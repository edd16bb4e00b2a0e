package beat

import (
	"time"

	"github.com/livetap/livetap/internal/drum"
)

// Candidate is a hypothesis, as the judge's trainer sees it.
type Candidate struct {
	Pulse Pulse
	Score float64
	Cues  Cues
}

// Candidates returns the hypotheses after the latest hit that was taken in.
func (t *Tracker) Candidates() (all []Candidate) {
	main := t.listener()
	if main.past.total < 2 {
		return nil
	}
	for i, cues := range main.judge.describe(main) {
		all = append(all, Candidate{main.beatsOf(&main.pool[i]).pulse(), main.pool[i].score, cues})
	}
	return all
}

// Scribe describes beats that are known, for the trainer of the bar's network.
type Scribe struct {
	past    history
	figures figures
}

// Hear takes in a hit, with the strength of each drum in it.
func (s *Scribe) Hear(hit Hit, strokes [drum.Kinds]float32) {
	heard := newSound(hit)
	for which, strength := range strokes {
		if strength > 0 {
			heard.addStroke(drum.Kind(which), strength)
		}
	}
	if s.past.total == 0 {
		s.past.silenceBefore = heard.at
	}
	s.past.add(heard)
}

// Figure describes the next beat, once it is over and a hit has been heard.
func (s *Scribe) Figure(at, period time.Duration) (figure Figure) {
	s.figures.describe(grid{at.Seconds(), period.Seconds()}, &s.past, &figure)
	return figure
}
