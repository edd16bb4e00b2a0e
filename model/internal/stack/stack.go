// Package stack is the four live layers and their wiring. Package model is its
// public face; pretraining and the ablation use it directly.
package stack

import (
	"math"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/model/internal/attention"
	"github.com/livetap/livetap/model/internal/beat"
	"github.com/livetap/livetap/model/internal/memory"
)

const (
	// shortestGap fuses a flam, or two drums struck together, into one hit.
	shortestGap seconds = 0.03
	// replayedHits is how much of the past the beat tracker hears again at a new tempo.
	replayedHits = 32
)

// Cue is an announcement. Most ticks have none.
type Cue struct {
	Announced  bool
	At         seconds
	Confidence float32
	Drums      drum.Set
	Count      int
}

// Output is what one Step gives.
type Output struct {
	Tap, Rest, Beat Cue
	// Ahead is the moment that the rest speak of.
	Ahead                seconds
	Tatum, Tactus, Motor float32
	Suppressed           bool
}

// Stack is not safe for concurrent use.
type Stack struct {
	config Config
	now    ticks
	frozen bool
	// lastHeard differs from the memory's last hit only while frozen.
	lastHeard seconds
	record    record

	memory    *memory.Memory
	meter     *beat.Tracker
	heard     pulses
	tatum     *tatumLayer
	tactus    *tactusLayer
	cognition *cognitionLayer
	motor     *motorLayer
}

// moment is what every layer is told in a tick.
type moment struct {
	now      ticks
	heard    float32 // the input pulse
	learning bool
	stopped  bool // the drummer seems to have stopped
}

// New builds a stack that has heard nothing.
func New(config Config) *Stack {
	// A peak is placed up to half a tick early, and may fall 5 ms short of the horizon.
	lead := ticks(math.Ceil(float64((config.Horizon-0.002)/TickLength-1e-6))) + confirmTicks
	s := &Stack{config: config, memory: memory.New(), meter: beat.New(config.Hint), lastHeard: seconds(math.Inf(-1))}
	s.tatum = newTatum(config, lead+decisionTicks, s.memory)
	s.tactus = newTactus(config, lead)
	s.cognition = newCognition(config, attention.New(config.Weights.Cognition), s.memory)
	s.motor = newMotor(config, lead, s.memory)
	return s
}

// Hear hands over a hit at or before the end of the coming tick.
func (s *Stack) Hear(hit memory.Hit) {
	if hit.At-s.lastHeard < shortestGap {
		return
	}
	s.lastHeard = hit.At
	following := hit.At-s.record.latestTapped < s.memory.Patience() && s.record.end > 0
	if foreseen := s.record.hear(hit.At); foreseen || !s.frozen || !following {
		s.remember(hit)
	}
}

// HearStroke says which drum was part of the latest hit.
func (s *Stack) HearStroke(at seconds, which drum.Kind, strength float32) {
	s.meter.HearStroke(Duration(at), which, strength)
}

// Tracker is the Tactus layer's teacher.
func (s *Stack) Tracker() *beat.Tracker { return s.meter }

// remember passes a hit to the layers. While frozen, they get the taps in
// place of the hits, moved to the hits that met them, so the pattern stands
// and still keeps time.
func (s *Stack) remember(hit memory.Hit) {
	if hit.At-s.memory.LastHit() < shortestGap {
		return
	}
	s.heard.add(hit.At)
	heard := 1
	if retimed := s.memory.Hear(hit); retimed {
		s.meter.Reset()
		heard = replayedHits
	}
	if s.config.Without&Tactus == 0 {
		s.memory.Recent(heard, func(hit memory.Hit) {
			s.meter.Hear(beat.Hit{At: Duration(hit.At), Strength: hit.Strength, Bands: hit.Bands, Doubt: hit.Doubt})
		})
	}
}

// Step advances one tick.
func (s *Stack) Step() Output {
	s.now++
	now := s.now.seconds()
	s.memory.Advance(now)
	out := Output{Ahead: (s.now + s.motor.lead).seconds()}
	m := moment{now: s.now, heard: s.heard.value(now), stopped: s.stopped(out.Ahead)}
	m.learning = !s.frozen && !m.stopped
	if at, missed := s.record.expire(s.now); missed && s.frozen && !m.stopped {
		s.remember(memory.Hit{At: at})
	}

	var position Cue
	if s.config.Without&Tatum == 0 {
		position = s.tatum.step(m)
		out.Tatum = s.tatum.outputs[decisionTicks]
	}
	var pulse beatGrid
	if s.config.Without&Tactus == 0 {
		s.meter.Advance(Duration(now))
		pulse = gridOf(s.meter.Pulse())
		out.Tactus, out.Beat = s.tactus.step(m, out.Tatum, pulse)
		if out.Beat.Announced {
			out.Beat.Count = s.meter.Pulse().Count(Duration(out.Beat.At))
		}
	}
	s.cognition.learn(m, pulse.period > 0 || s.config.Without&Tactus != 0)
	if position.Announced {
		query := memory.Query{At: position.At, Beat: pulse.anchor, BeatPeriod: pulse.period}
		var silent bool
		silent, out.Rest = s.cognition.trigger(query, attention.Waves{Motor: s.motor.describe(), Tatum: s.tatum.outputs.curve()})
		s.motor.suppress(s.now, silent)
	}
	out.Motor, out.Tap = s.motor.step(m, out.Tatum, out.Tactus, s.cognition.expectation(out.Ahead+stripDelay))
	out.Suppressed = s.motor.suppressed(s.now)
	if out.Tap.Announced {
		out.Tap.Confidence = s.cognition.chanceAt(out.Tap.At)
		s.record.tap(out.Tap.At)
	}
	return out
}

// stopped reports that the silence has outlasted every recent gap, or that a
// tap for the moment ahead would come too long after the last hit.
func (s *Stack) stopped(ahead seconds) bool {
	return ahead-s.lastHeard > memory.LongestSilence || s.now.seconds()-s.lastHeard > s.memory.Patience()
}

// Freeze stops or resumes learning.
func (s *Stack) Freeze(frozen bool) { s.frozen = frozen }

// Relearn forgets the rhythm. Taps already announced stand.
func (s *Stack) Relearn() {
	s.memory.Reset()
	s.meter.Reset()
	s.tatum.readout.reset()
	s.tactus.readout.reset()
	s.motor.readout.reset()
	s.cognition.reset()
	s.record, s.lastHeard = record{}, seconds(math.Inf(-1))
}

// Pressure is the Motor layer's p units, valid until the next Step.
func (s *Stack) Pressure() []float32 { return s.motor.layer.Pressure() }
