package live

import (
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

// locked does work under the run's lock, unless the run has not begun or has
// ended. Apart from fill, the other methods in this file are called through it.
func (r *run) locked(work func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.engine != nil && !r.ended {
		work()
	}
}

// room is how many of n frames the run's duration still admits.
func (r *run) room(n audio.Frames) audio.Frames {
	if r.Duration == 0 {
		return n
	}
	return min(n, r.rate.Frames(r.Duration)-r.fed)
}

// full says whether the sound has filled the run's duration.
func (r *run) full() bool { return r.room(1) == 0 }

// feed hands sound to the engine and the recording.
func (r *run) feed(samples []float32) {
	r.engine.Feed(r.admit(samples))
}

// pass records sound that came too late for the engine, which has a gap instead.
func (r *run) pass(samples []float32) {
	r.engine.Skip(audio.Frames(len(r.admit(samples))))
}

// admit measures and records as much of samples as there is room for.
func (r *run) admit(samples []float32) []float32 {
	samples = samples[:r.room(audio.Frames(len(samples)))]
	r.fed += audio.Frames(len(samples))
	r.level.measure(samples, r.rate.Duration(r.fed))
	if r.files.recording != nil {
		r.files.recording.add(samples)
	}
	return samples
}

// skip stands in for sound that was lost.
func (r *run) skip(lost audio.Frames) {
	if lost = r.room(lost); lost <= 0 {
		return
	}
	r.fed += lost
	r.level.skip(r.rate.Duration(r.fed))
	if r.files.recording != nil {
		r.files.recording.skip(lost)
	}
	r.engine.Skip(lost)
}

// hear takes the engine's events. A replay has its own, and lacks only these two.
func (r *run) hear(event session.Event) {
	if !r.replaying() || event.Kind == session.Beta || event.Kind == session.End {
		r.emit(event)
	}
}

func (r *run) replaying() bool {
	_, ok := r.Input.(*replay)
	return ok
}

// emit hands an event to all who want it, the most urgent first.
func (r *run) emit(event session.Event) {
	r.latest = max(r.latest, event.Now)
	event.Now = r.latest
	sounds := r.zero.Add(event.At)
	if event.Kind == session.Tap && r.Click {
		r.output.click(sounds)
	}
	if r.osc != nil {
		r.osc.Send(event, sounds)
	}
	if event.Kind == session.Gap {
		r.gaps++
	}
	for _, log := range r.files.logs {
		log.add(event)
	}
	r.history.AddEvent(event)
	r.tally.Add(event)
}

// fill copies the run's state for the screen.
func (r *run) fill(s *realtime.Snapshot) {
	s.Fault, s.Notice = r.messages.current()
	r.mu.Lock()
	defer r.mu.Unlock()
	s.Source, s.Horizon, s.LogPath = r.source, r.Engine.Model.Horizon, r.files.logPath
	s.Sensitivity, s.Click, s.Frozen = r.Engine.Sensitivity, r.Click, r.frozen
	if r.engine == nil {
		s.HasSound, s.Notice = true, "Starting."
		return
	}
	r.history.Fill(s, r.engine)
	s.Peak, s.Clipping, s.TooQuiet = r.level.peak, r.level.clipping(), r.level.tooQuiet()
}

// clock is the time on the input's clock at present.
func (r *run) clock() time.Duration { return time.Since(r.zero) }
