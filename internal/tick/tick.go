// Package tick defines the step of the one clock that every stage keeps.
package tick

import "time"

// One tick, in the units that the stages count in.
const (
	Milliseconds = 6
	Seconds      = Milliseconds / 1000.0
	Length       = Milliseconds * time.Millisecond
)
