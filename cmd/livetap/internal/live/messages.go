package live

import (
	"context"
	"strings"
	"sync"
)

// topic is something that the user may need to hear about. Each has at most
// one message at a time.
type topic int

// Faults are all shown together. Of the hints, the first that applies is shown.
const (
	faultMicrophone topic = iota
	faultLog
	faultRecording
	hintZeros
	hintDelay
	hintSpeaker
	hintCalibration
	topicCount

	firstHint = hintZeros
)

// messages holds what is wrong at present. It is safe for concurrent use, and
// never waits for whoever reads.
type messages struct {
	queue chan string // nil with a screen

	mu          sync.Mutex
	texts       [topicCount]string
	fault, hint string
}

// set changes a topic's message, or with an empty text withdraws it.
func (m *messages) set(about topic, text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.texts[about] == text {
		return
	}
	m.texts[about] = text
	m.fault, m.hint = strings.TrimSpace(strings.Join(m.texts[:firstHint], " ")), ""
	for _, hint := range m.texts[firstHint:] {
		if m.hint == "" {
			m.hint = hint
		}
	}
	if text != "" {
		m.say(text)
	}
}

// say passes on news that the screen has no need of.
func (m *messages) say(text string) {
	select {
	case m.queue <- text:
	default:
	}
}

func (m *messages) current() (fault, hint string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.fault, m.hint
}

// relay hands each new message to say, until ctx ends.
func (m *messages) relay(ctx context.Context, say func(string)) {
	for {
		select {
		case text := <-m.queue:
			say(text)
		case <-ctx.Done():
			for range len(m.queue) {
				say(<-m.queue)
			}
			return
		}
	}
}

// sentence makes a message of an error's first line.
func sentence(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return strings.ToUpper(line[:1]) + line[1:] + "."
}
