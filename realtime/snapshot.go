// Package realtime joins sound, the onset detector and the model on a 6 ms
// clock, and hands events out.
package realtime

import (
	"time"

	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/session"
)

// The model's types that a Snapshot carries, so that a screen needs no more
// than this package.
type (
	// Activity is what the layers put out in one tick.
	Activity = model.Activity
	// Status describes what the model has learned.
	Status = model.Status
	// Field is the Motor layer's pressure.
	Field = model.Field
)

// TickLength is the time between two entries of Snapshot.Trace.
const TickLength = model.TickLength

// Snapshot is a copy of a run's recent past, for drawing. Its slices are
// reused from one copy to the next.
type Snapshot struct {
	Now     time.Duration
	Horizon time.Duration
	Events  []session.Event // of the last 15 s, in the order announced, without Beta
	Trace   []Activity      // of the last 15 s, one a tick; the last is at Now
	Status  Status
	Field   Field

	Source      string  // the device, file or pattern
	HasSound    bool    // false for a hit list, which has no level
	Peak        float32 // the input's recent peak, 1 at full scale
	Clipping    bool
	TooQuiet    bool
	Dropouts    int
	Sensitivity int // steps from the default, -5 to 5
	Click       bool
	Frozen      bool
	LogPath     string // empty without a log
	Fault       string // what is wrong now: a lost device, a full disk
	Notice      string // a hint, such as that there is no speaker

	Gate     float32 // the peak that a sound must reach to be a hit, on the scale of Peak
	HearsAll bool    // every sudden sound is a hit, struck or not
	HasKit   bool    // the hits come from a MIDI port, to which the sensitivity applies
	DemoBPM  float64 // the tempo that the demo says it plays; zero for other inputs
}
