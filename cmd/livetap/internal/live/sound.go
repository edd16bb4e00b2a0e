package live

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/internal/pcm"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
)

const (
	// paceEvery is about a microphone's block. Waking costs more than a tick does.
	paceEvery = 2 * realtime.TickLength
	// playAhead is how much earlier than it needs it the speaker gets its sound.
	playAhead = 200 * time.Millisecond
	// stoppedAfter is a lag that no busy computer explains. What the user did not
	// hear in that time counts as lost.
	stoppedAfter = 500 * time.Millisecond
	// slowRead marks a source, such as a pipe, that has to be waited for.
	slowRead   = 100 * time.Millisecond
	readFrames = 2048
)

// File is sound, a hit list or a session log, at its own speed. The caller closes it.
func File(in *input.Input, channel int) Input {
	switch {
	case in.Sound != nil:
		return &sound{title: in.Name, channel: channel, source: in.Sound}
	case in.Log != nil:
		return &replay{hits: hits{in: in}}
	}
	return &hits{in: in}
}

// sound paces a source by the wall clock. It reads ahead for the speaker, but
// the engine gets each sample only when it sounds.
type sound struct {
	optional
	title   string
	channel int
	source  audio.Source
	aside   func() []float32

	ahead []float32 // read, and not yet due
	pad   []float32 // the same frames of the player's channel, if there is one
	read  audio.Frames
	err   error // that ended the source
}

func (s *sound) show(snapshot *realtime.Snapshot) { snapshot.Source = s.title }

func (s *sound) playable() (audio.SampleRate, bool) { return s.source.Rate(), true }

func (s *sound) open(_ context.Context, _ *feed, header *session.Header) error {
	header.Source, header.Rate, header.Channel = s.title, int(s.source.Rate()), s.channel
	return nil
}

func (s *sound) follow(ctx context.Context, f *feed) error {
	rate := s.source.Rate()
	s.aside = pcm.AsideOf(s.source)
	s.ahead = make([]float32, 0, rate.Frames(2*time.Second)+readFrames)
	zero := time.Now().Add(f.speaker.delay())
	ticks := time.NewTicker(paceEvery)
	defer ticks.Stop()
	var fed, lostUntil audio.Frames
	for full := false; !full && (s.err == nil || len(s.ahead) > 0); {
		due := rate.Frames(time.Since(zero))
		if due-fed > rate.Frames(stoppedAfter) {
			lostUntil = due
		}
		zero = s.readAhead(f, zero)
		n := min(max(due-fed, 0), audio.Frames(len(s.ahead)))
		lost := min(max(lostUntil-fed, 0), n)
		f.locked(func() {
			f.zero = zero
			f.pass(s.ahead[:lost])
			f.hear(s.ahead[lost:n], s.pad[min(int(lost), len(s.pad)):])
			full = f.full()
		})
		s.ahead, s.pad = slices.Delete(s.ahead, 0, int(n)), slices.Delete(s.pad, 0, min(int(n), len(s.pad)))
		if fed += n; full || fed < due && ctx.Err() == nil {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-ticks.C:
		}
	}
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// readAhead tops up the sound to come. It returns zero, put off by as long as
// the source kept it waiting.
func (s *sound) readAhead(f *feed, zero time.Time) time.Time {
	rate := s.source.Rate()
	wanted := rate.Frames(time.Since(zero) + f.speaker.delay() + playAhead)
	for s.err == nil && s.read < wanted && len(s.ahead)+readFrames <= cap(s.ahead) {
		samples, began := s.ahead[len(s.ahead):][:readFrames], time.Now()
		var n int
		n, s.err = s.source.Read(samples)
		if waited := time.Since(began); waited > slowRead {
			zero = zero.Add(waited)
		}
		s.pad = append(s.pad, s.aside()...)
		f.speaker.stream(samples[:n], zero.Add(rate.Duration(s.read)))
		s.ahead, s.read = s.ahead[:len(s.ahead)+n], s.read+audio.Frames(n)
	}
	return zero
}
