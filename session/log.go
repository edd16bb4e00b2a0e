package session

import (
	"errors"
	"io"
	"slices"
	"time"
)

// Log is a whole session in memory.
type Log struct {
	Header  Header
	Events  []Event // in the order announced
	Warning string  // about a torn last line; empty for a whole log
}

// ReadLog reads all of the log in. Errors and the warning start with name.
func ReadLog(in io.Reader, name string) (*Log, error) {
	reader, err := NewReader(in, name)
	if err != nil {
		return nil, err
	}
	log := &Log{Header: reader.Header()}
	for {
		event, err := reader.Read()
		if errors.Is(err, io.EOF) {
			log.Warning = reader.Warning()
			return log, nil
		}
		if err != nil {
			return nil, err
		}
		log.Events = append(log.Events, event)
	}
}

// Times lists when the events of one kind sound, in order.
func (l *Log) Times(kind Kind) []time.Duration {
	var times []time.Duration
	for i := range l.Events {
		if l.Events[i].Kind == kind {
			times = append(times, l.Events[i].At)
		}
	}
	slices.Sort(times)
	return times
}

// Length is how much input the session took in. A log that breaks off before
// its End event lasts until the latest time in it.
func (l *Log) Length() time.Duration {
	var latest time.Duration
	for _, event := range slices.Backward(l.Events) {
		if event.Kind == End {
			return event.Now
		}
		latest = max(latest, event.Now, event.At)
	}
	return latest
}
