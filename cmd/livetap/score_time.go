package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/session"
)

// sessionTime is a flag for a moment in a session: 90, 1m30s or 1:30.
type sessionTime time.Duration

func (t *sessionTime) Type() string { return "TIME" }

func (t *sessionTime) String() string {
	return strconv.FormatFloat(time.Duration(*t).Seconds(), 'f', -1, 64)
}

func (t *sessionTime) Set(text string) error {
	seconds, err := parseClock(text)
	if duration, durationErr := time.ParseDuration(text); durationErr == nil {
		seconds, err = duration.Seconds(), nil
	}
	switch {
	case err != nil || math.IsNaN(seconds):
		return errors.New("write seconds (90 or 12.5), or a time like 1m30s or 1:30")
	case strings.Contains(text, "-") || seconds > session.MaxTime.Seconds():
		return errors.New("a time in a session lies between 0 and 30 days")
	}
	*t = sessionTime(time.Duration(math.Round(seconds*1e6)) * time.Microsecond)
	return nil
}

// parseClock reads [[HOURS:]MINUTES:]SECONDS as seconds.
func parseClock(text string) (seconds float64, err error) {
	for i, part := range strings.SplitN(text, ":", 3) {
		value, err := strconv.ParseFloat(part, 64)
		if err != nil || i > 0 && value >= 60 {
			return 0, strconv.ErrSyntax
		}
		seconds = seconds*60 + value
	}
	return seconds, nil
}
