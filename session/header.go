package session

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// Version is the version of the log format that this package writes, and the
// newest that it reads.
const Version = 1

// usualHorizon stands in for a header that names none.
const usualHorizon = 200 * time.Millisecond

var errNoHeader = errors.New(`not a session log, which starts with {"type":"session"; "livetap predict FILE" makes one from sound or a hit list`)

// Header is the first line of a log: what is needed to repeat the run. Fields
// after Seed are left out of the log when they are zero.
type Header struct {
	Source  string // such as "demo 10110010", or a file's name
	Horizon time.Duration
	Seed    uint64

	Program string    // the version of the program that wrote the log
	Started time.Time // zero when the output has to repeat exactly
	Device  string    // the input device
	Output  string    // the output device
	Rate    int       // the input's frames a second; zero for a hit list
	Record  string    // the file that holds the sound, on the log's clock

	Channel     int // counted from 1; zero for all of them
	Sensitivity int // steps from the default
	Click       bool
	KeyOffset   time.Duration // taken off the time of each key press
	Latency     time.Duration // from speaker to microphone

	// The demo's metronome.
	Pattern string
	BPM     float64
	Jitter  time.Duration
	Drift   float64

	// What the user chose, as the flags of the same names take it; empty or zero for the default.
	Model, Hear, Tempo string
	Meter, TapChannel  int
}

// headerLine is a Header as it is stored.
type headerLine struct {
	Type        string  `json:"type"`
	Version     float64 `json:"version"`
	Source      string  `json:"source"`
	Horizon     float64 `json:"horizon"`
	Seed        uint64  `json:"seed"`
	Program     string  `json:"program,omitempty"`
	Started     string  `json:"started,omitempty"`
	Device      string  `json:"device,omitempty"`
	Output      string  `json:"output,omitempty"`
	Rate        int     `json:"rate,omitempty"`
	Record      string  `json:"record,omitempty"`
	Channel     int     `json:"channel,omitempty"`
	Sensitivity int     `json:"sensitivity,omitempty"`
	Click       bool    `json:"click,omitempty"`
	KeyOffset   float64 `json:"key_offset,omitempty"`
	Latency     float64 `json:"latency,omitempty"`
	Pattern     string  `json:"pattern,omitempty"`
	BPM         float64 `json:"bpm,omitempty"`
	Jitter      float64 `json:"jitter,omitempty"`
	Drift       float64 `json:"drift,omitempty"`
	Model       string  `json:"model,omitempty"`
	Hear        string  `json:"hear,omitempty"`
	Tempo       string  `json:"tempo,omitempty"`
	Meter       int     `json:"meter,omitempty"`
	TapChannel  int     `json:"tap_channel,omitempty"`
}

func (h Header) encode() ([]byte, error) {
	line := headerLine{
		Type: "session", Version: Version, Source: h.Source, Horizon: toSeconds(h.Horizon), Seed: h.Seed,
		Program: h.Program, Device: h.Device, Output: h.Output, Rate: h.Rate, Record: h.Record,
		Channel: h.Channel, Sensitivity: h.Sensitivity, Click: h.Click,
		KeyOffset: toSeconds(h.KeyOffset), Latency: toSeconds(h.Latency),
		Pattern: h.Pattern, BPM: h.BPM, Jitter: toSeconds(h.Jitter), Drift: h.Drift,
		Model: h.Model, Hear: h.Hear, Tempo: h.Tempo, Meter: h.Meter, TapChannel: h.TapChannel,
	}
	if !h.Started.IsZero() {
		line.Started = h.Started.Format("2006-01-02T15:04:05.000Z07:00")
	}
	return json.Marshal(line)
}

func decodeHeader(text []byte) (Header, error) {
	var line headerLine
	// A field of another shape than ours is one that we do not know: skip it.
	var shape *json.UnmarshalTypeError
	if err := json.Unmarshal(text, &line); err != nil && !errors.As(err, &shape) {
		if IsLog(text) {
			return Header{}, errors.New("the session header is cut short or damaged")
		}
		return Header{}, errNoHeader
	}
	switch {
	case line.Type != "session":
		return Header{}, errNoHeader
	case line.Version > Version:
		return Header{}, fmt.Errorf("the log is version %g and this livetap reads up to version %d: install a newer livetap", line.Version, Version)
	case line.Version < 1:
		return Header{}, errors.New(`the session header needs a "version" of 1 or more`)
	case line.Horizon < 0 || line.Horizon > MaxTime.Seconds():
		return Header{}, fmt.Errorf("a horizon of %g s is out of range", line.Horizon)
	}
	header := Header{
		Source: line.Source, Horizon: fromSeconds(line.Horizon), Seed: line.Seed,
		Program: line.Program, Device: line.Device, Output: line.Output, Rate: line.Rate, Record: line.Record,
		Channel: line.Channel, Sensitivity: line.Sensitivity, Click: line.Click,
		KeyOffset: fromSeconds(line.KeyOffset), Latency: fromSeconds(line.Latency),
		Pattern: line.Pattern, BPM: line.BPM, Jitter: fromSeconds(line.Jitter), Drift: line.Drift,
		Model: line.Model, Hear: line.Hear, Tempo: line.Tempo, Meter: line.Meter, TapChannel: line.TapChannel,
	}
	if header.Horizon == 0 {
		header.Horizon = usualHorizon
	}
	if started, err := time.Parse(time.RFC3339, line.Started); err == nil {
		header.Started = started
	}
	return header, nil
}
