package device

import (
	"sync"
	"time"

	"github.com/livetap/livetap/audio"
)

// mostPendingBytes is seconds of sound. What a child has not taken by then is too late.
const mostPendingBytes = 4 << 20

// Speaker is an [audio.Speaker] in a child process. Only Close waits for it.
type Speaker struct {
	*process
	queued chan struct{}

	mu      sync.Mutex
	pending []byte // messages for the child
	delay   time.Duration
	err     error
}

// OpenSpeaker starts a silent output. A device's number means the same device
// for as long as the program runs.
func OpenSpeaker(config audio.SpeakerConfig) (*Speaker, error) {
	p, err := open(request{Speaker: &config})
	if err != nil {
		return nil, err
	}
	s := &Speaker{process: p, queued: make(chan struct{}, 1), delay: config.Buffer}
	go s.send()
	go s.watch()
	return s, nil
}

// Schedule is [audio.Speaker.Schedule].
func (s *Speaker) Schedule(sound audio.Sound, at time.Time) {
	s.queue(kindCue, sound.Samples, at.Add(-sound.Accent))
}

// Stream is [audio.Speaker.Stream].
func (s *Speaker) Stream(samples []float32, at time.Time) { s.queue(kindStream, samples, at) }

// Delay is [audio.Speaker.Delay].
func (s *Speaker) Delay() time.Duration {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.delay
}

// Check returns [audio.ErrStalled] once the device has stopped.
func (s *Speaker) Check() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

func (s *Speaker) queue(k kind, samples []float32, start time.Time) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.pending) < mostPendingBytes {
		s.pending = message{kind: k, at: start.Sub(s.epoch)}.appendTo(s.pending, samples)
	}
	select {
	case s.queued <- struct{}{}:
	default:
	}
}

func (s *Speaker) send() {
	for sending := []byte(nil); ; {
		select {
		case <-s.queued:
		case <-s.closed:
			return
		}
		s.mu.Lock()
		sending, s.pending = s.pending, sending[:0]
		s.mu.Unlock()
		_, _ = s.child.Input.Write(sending) // watch reports a child that has gone
	}
}

func (s *Speaker) watch() {
	var next message
	for err := error(nil); err == nil; {
		err = s.receive(&next)
		s.mu.Lock()
		if s.err = err; err == nil {
			s.delay = time.Duration(next.number)
		}
		s.mu.Unlock()
	}
}
