package stack

import "github.com/livetap/livetap/model/internal/memory"

// Playing reports that hits have come lately.
func (s *Stack) Playing() bool {
	return s.now.seconds()-s.lastHeard < memory.LongestSilence
}

// Fit is the F-measure of the taps over the last few hits.
func (s *Stack) Fit() float32 {
	if s.stopped(s.now.seconds()) {
		return 0
	}
	return s.record.fit()
}

// BPM is the tempo, or zero until it can be trusted.
func (s *Stack) BPM() float64 {
	if pulse := s.meter.Pulse(); pulse.Trusted && s.Playing() {
		return 60 / pulse.Period.Seconds()
	}
	return 0
}

// Pattern writes Higher Cognition's latest chance for each step of the cycle,
// and returns the number of steps and the one that sounds now.
func (s *Stack) Pattern(chances []float32) (steps, playhead int) {
	cycle := s.memory.Cycle(len(chances))
	if cycle.Steps == 0 {
		return 0, 0
	}
	// Every position up to here has been judged.
	judged := (s.now + s.motor.lead).seconds() - cycle.Tatum/2
	for back := range cycle.Steps {
		step, at := cycle.Step(judged - seconds(back)*cycle.Tatum)
		chances[step] = s.cognition.chanceAt(at)
	}
	playhead, _ = cycle.Step(s.now.seconds() - cycle.Tatum/2)
	return cycle.Steps, playhead
}
