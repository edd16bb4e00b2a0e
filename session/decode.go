package session

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/livetap/livetap/internal/drum"
)

// eventLine is an Event as it is stored. Fields stay raw until the type says
// which of them have a known meaning.
type eventLine struct {
	Type       string          `json:"type"`
	Now        json.RawMessage `json:"now"`
	At         json.RawMessage `json:"at"`
	Strength   json.RawMessage `json:"strength"`
	Bands      json.RawMessage `json:"bands"`
	Confidence json.RawMessage `json:"confidence"`
	Level      json.RawMessage `json:"level"`
	Length     json.RawMessage `json:"length"`
	Setting    json.RawMessage `json:"setting"`
	Value      json.RawMessage `json:"value"`
	Doubt      json.RawMessage `json:"doubt"`
	Drum       json.RawMessage `json:"drum"`
	Drums      json.RawMessage `json:"drums"`
	Count      json.RawMessage `json:"count"`
}

// decodeEvent returns an event of no Kind for a type or a drum that it does not know.
func decodeEvent(text []byte) (Event, error) {
	var line eventLine
	if err := json.Unmarshal(text, &line); err != nil || line.Type == "" {
		return Event{}, fmt.Errorf(`%.48q is not a JSON object with a "type" and valid values: mend or delete the line`, text)
	}
	if line.Type == "session" {
		return Event{}, errors.New("a second session starts here: keep each in a file of its own")
	}
	kind := slices.Index(kindNames[:], line.Type)
	if kind < 0 {
		return Event{}, nil
	}
	var fields fieldDecoder
	event := Event{Kind: Kind(kind), Now: fields.time("now", line.Now)}
	event.At = event.Now
	if event.Kind.hasAt() {
		event.At = fields.time("at", line.At)
	}
	switch event.Kind {
	case Onset:
		optional(line.Strength, &event.Strength)
		optional(line.Bands, &event.Bands)
		optional(line.Doubt, &event.Doubt)
	case Stroke:
		var name string
		var known bool
		optional(line.Drum, &name)
		if event.Drum, known = drum.Named(name); !known {
			return Event{}, nil
		}
		optional(line.Strength, &event.Strength)
	case Beat:
		optional(line.Count, &event.Count)
	case Tap:
		optional(line.Confidence, &event.Confidence)
		var names []string
		optional(line.Drums, &names)
		for _, name := range names {
			if which, known := drum.Named(name); known {
				event.Drums = event.Drums.With(which)
			}
		}
	case Beta:
		optional(line.Level, &event.Level)
	case Gap:
		event.Length = fields.time("length", line.Length)
	case Control:
		optional(line.Setting, &event.Setting)
		optional(line.Value, &event.Value)
	}
	return event, fields.err
}

// optional decodes a field that an event can do without, leaving it zero if it
// is absent or of a shape that this version does not know.
func optional[T any](raw json.RawMessage, field *T) {
	var value T
	if raw != nil && json.Unmarshal(raw, &value) == nil {
		*field = value
	}
}

// fieldDecoder keeps the first fault among a line's times.
type fieldDecoder struct{ err error }

func (d *fieldDecoder) time(name string, raw json.RawMessage) time.Duration {
	seconds, err := strconv.ParseFloat(string(raw), 64)
	switch {
	case d.err != nil:
	case raw == nil:
		d.err = fmt.Errorf("%q is missing: mend or delete the line", name)
	case err != nil && !errors.Is(err, strconv.ErrRange):
		d.err = fmt.Errorf("%q is %.24q, not a number of seconds", name, []byte(raw))
	case seconds < 0:
		d.err = fmt.Errorf("%q is %g: a time cannot be negative", name, seconds)
	case seconds > MaxTime.Seconds():
		d.err = fmt.Errorf("%q is %g s, past the limit of %.0f days", name, seconds, MaxTime.Hours()/24)
	default:
		return fromSeconds(seconds)
	}
	return 0
}
