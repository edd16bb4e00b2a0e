package session

import (
	"math"
	"strconv"
	"time"
)

// MaxTime is the latest time that a log may hold.
const MaxTime = 30 * 24 * time.Hour

// microseconds rounds to the log's resolution. Rounding keeps the order of times.
func microseconds(d time.Duration) int64 { return d.Round(time.Microsecond).Microseconds() }

func toSeconds(d time.Duration) float64 { return float64(microseconds(d)) / 1e6 }

func fromSeconds(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds*1e6)) * time.Microsecond
}

// appendSeconds writes d in decimal without trailing zeros. A correction for
// delay can put an event just before the start, which is written as 0.
func appendSeconds(text []byte, d time.Duration) []byte {
	micros := max(0, microseconds(d))
	text = strconv.AppendInt(text, micros/1e6, 10)
	fraction := micros % 1e6
	if fraction > 0 {
		text = append(text, '.')
	}
	for place := int64(1e5); fraction > 0; place /= 10 {
		text = append(text, byte('0'+fraction/place))
		fraction %= place
	}
	return text
}
