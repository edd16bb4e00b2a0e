package stack

import (
	"math"
	"time"

	"github.com/livetap/livetap/internal/tick"
	"github.com/livetap/livetap/model/internal/memory"
)

type seconds = memory.Seconds

// never is a time before all others.
var never = seconds(math.Inf(-1))

// ticks is a number of steps.
type ticks int64

// TickLength is the time that one Step covers.
const TickLength seconds = tick.Seconds

func (t ticks) seconds() seconds { return seconds(t) * TickLength }

// Duration converts a time, to the microsecond.
func Duration(t seconds) time.Duration {
	return time.Duration(math.Round(float64(t)*1e6)) * time.Microsecond
}
