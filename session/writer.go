package session

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

// flushBytes is how much a Writer gathers before it writes unasked.
const flushBytes = 32 << 10

// Writer writes a log. It hands on whole lines only, so a process that is
// killed leaves a whole log. After a failure it writes no more and keeps
// returning that error. It is not safe for concurrent use.
type Writer struct {
	out     io.Writer
	pending []byte
	err     error
}

// NewWriter starts a log with header. Nothing reaches out until Flush is called
// or the buffer fills.
func NewWriter(out io.Writer, header Header) *Writer {
	line, err := header.encode()
	if err != nil {
		return &Writer{err: fmt.Errorf("session header: %w", err)}
	}
	pending := append(make([]byte, 0, flushBytes+1024), line...)
	return &Writer{out: out, pending: append(pending, '\n')}
}

// Write adds one event, with its times rounded to the microsecond. It does not
// allocate.
func (w *Writer) Write(event Event) error {
	if w.err != nil {
		return w.err
	}
	if event.Kind.String() == "" {
		return fmt.Errorf("session: no kind of event has the number %d", uint8(event.Kind))
	}
	w.pending = appendEvent(w.pending, event)
	if len(w.pending) >= flushBytes {
		return w.Flush()
	}
	return nil
}

// Flush hands on what has been gathered.
func (w *Writer) Flush() error {
	if w.err == nil && len(w.pending) > 0 {
		_, w.err = w.out.Write(w.pending)
		w.pending = w.pending[:0]
	}
	return w.err
}

func appendEvent(line []byte, event Event) []byte {
	line = appendString(append(line, `{"type":`...), event.Kind.String())
	line = appendSeconds(append(line, `,"now":`...), event.Now)
	if event.Kind.hasAt() {
		line = appendSeconds(append(line, `,"at":`...), event.At)
	}
	switch event.Kind {
	case Onset:
		line = appendFloat(append(line, `,"strength":`...), event.Strength)
		if event.Bands != [3]float32{} {
			line = append(line, `,"bands":[`...)
			for _, band := range event.Bands {
				line = append(appendFloat(line, band), ',')
			}
			line[len(line)-1] = ']'
		}
		if event.Doubt > 0 {
			line = appendFloat(append(line, `,"doubt":`...), event.Doubt)
		}
	case Stroke:
		line = appendString(append(line, `,"drum":`...), event.Drum.String())
		line = appendFloat(append(line, `,"strength":`...), event.Strength)
	case Beat:
		if event.Count > 0 {
			line = strconv.AppendInt(append(line, `,"count":`...), int64(event.Count), 10)
		}
	case Tap:
		line = appendFloat(append(line, `,"confidence":`...), event.Confidence)
		if event.Drums != 0 {
			line = append(line, `,"drums":[`...)
			for which := range event.Drums.All() {
				line = append(appendString(line, which.String()), ',')
			}
			line[len(line)-1] = ']'
		}
	case Beta:
		line = appendFloat(append(line, `,"level":`...), event.Level)
	case Gap:
		line = appendSeconds(append(line, `,"length":`...), event.Length)
	case Control:
		line = appendString(append(line, `,"setting":`...), string(event.Setting))
		if event.Value != "" {
			line = appendString(append(line, `,"value":`...), event.Value)
		}
	}
	return append(line, "}\n"...)
}

// appendFloat writes the shortest text that reads back as value. JSON has no
// NaN or infinity, so those become 0.
func appendFloat(line []byte, value float32) []byte {
	wide := float64(value)
	if math.IsNaN(wide) || math.IsInf(wide, 0) {
		wide = 0
	}
	return strconv.AppendFloat(line, wide, 'g', -1, 32)
}

// appendString writes a JSON string, as encoding/json would if it did not allocate.
func appendString(line []byte, text string) []byte {
	const hex = "0123456789abcdef"
	line = append(line, '"')
	for _, r := range text {
		if r < ' ' || r == '"' || r == '\\' {
			line = append(line, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		} else {
			line = append(line, string(r)...)
		}
	}
	return append(line, '"')
}
