package live

import (
	"context"
	"slices"
	"strings"
	"sync"
)

// topic is something that the user may need to hear about. Each has at most
// one message at a time.
type topic struct {
	name string
	// hint is zero for a fault, which is shown with all others. Of the hints,
	// only the one with the lowest number is shown.
	hint int
}

type message struct {
	about topic
	text  string
}

// messages holds what is wrong at present. It is safe for concurrent use, and
// never waits for whoever reads.
type messages struct {
	queue chan string // nil with a screen

	mu          sync.Mutex
	standing    []message
	fault, hint string
}

// set changes a topic's message, or with an empty text withdraws it.
func (m *messages) set(about topic, text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	isAbout := func(other message) bool { return other.about == about }
	if slices.Contains(m.standing, message{about, text}) || text == "" && !slices.ContainsFunc(m.standing, isAbout) {
		return
	}
	if m.standing = slices.DeleteFunc(m.standing, isAbout); text != "" {
		m.standing = append(m.standing, message{about, text})
		m.say(text)
	}
	slices.SortStableFunc(m.standing, func(a, b message) int { return a.about.hint - b.about.hint })
	m.fault, m.hint = "", ""
	for _, standing := range m.standing {
		if standing.about.hint > 0 {
			m.hint = standing.text
			break
		}
		m.fault = strings.TrimSpace(m.fault + " " + standing.text)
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
