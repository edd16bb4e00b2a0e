package report

import (
	"fmt"
	"strings"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/session"
)

// tallyLimit bounds a Tally to 2 MB. It is about an hour of busy drumming.
const tallyLimit = 1 << 16

// Tally gathers a running session for the summary on exit. Past its limit it
// keeps the latest events. The zero value is ready for use.
type Tally struct {
	marks  *[tallyLimit]mark // a ring
	added  int
	length time.Duration
}

// mark is as much of an event as a summary needs.
type mark struct {
	kind    session.Kind
	now, at time.Duration
}

// Add takes any event. It allocates only the first time.
func (t *Tally) Add(event session.Event) {
	t.length = max(t.length, event.Now)
	if t.marks == nil {
		t.marks = new([tallyLimit]mark)
	}
	if event.Kind == session.Onset || event.Kind == session.Tap || event.Kind == session.Beat || event.Kind == session.Key {
		t.marks[t.added%tallyLimit] = mark{event.Kind, event.Now, event.At}
		t.added++
	}
}

// Summary sets the model beside the player in a few lines, with the figures
// that scoring the log would give.
func (t *Tally) Summary() string {
	// With no horizon in its header, the log has no late taps. The engine makes none.
	log := &session.Log{Events: make([]session.Event, 0, min(t.added, tallyLimit)+1)}
	for i := max(0, t.added-tallyLimit); i < t.added; i++ {
		m := t.marks[i%tallyLimit]
		log.Events = append(log.Events, session.Event{Kind: m.kind, Now: m.now, At: m.at})
	}
	log.Events = append(log.Events, session.Event{Kind: session.End, Now: t.length})
	var options Options
	span := seconds(t.length)
	if t.added > tallyLimit {
		// Taps are announced ahead, so the oldest hits have lost theirs.
		options.From = log.Events[0].Now + time.Second
		span = "the last " + seconds(t.length-options.From)
	}
	r := scoreTaps("", log, options)
	if reason := r.NothingToScore(); reason != "" {
		return reason + "\n"
	}
	var b strings.Builder
	heading := r.heading()
	title := fmt.Sprintf("%s in %s", words.Count(len(r.Hits), "hit"), span)
	b.WriteString(title + heading[min(len(title), labelWidth):])
	recall50, f50 := recall50, f50
	recall50.label, f50.label = "share of hits tapped within 50 ms", "F within 50 ms"
	for _, m := range []measure{recall50, f50, pairedMean, pairedSD, resultant} {
		m.label = "  " + m.label
		b.WriteString(r.row(m))
	}
	if r.Follows.Beat {
		fmt.Fprintf(&b, "The player is scored against %s.\n", r.followed())
	}
	return b.String()
}
