// Package session holds what a run leaves behind: events, the log, hit lists
// and scores.
package session

import "time"

// Kind says what an Event is.
type Kind uint8

// The kinds of event. Tap, Rest and Beat are announced ahead of their time.
const (
	Onset Kind = iota + 1 // a hit that was heard
	Tap                   // a hit that the Motor layer predicts
	Rest                  // a tatum position predicted silent
	Beat                  // a pulse that the Tactus layer predicts
	Key                   // the player's own tap
	Beta                  // a reading of the Motor layer's beta activity
	Gap                   // input that was lost
	End                   // the end of the input
)

// Event is one thing that happened, or will, on the input's sample clock.
type Event struct {
	Kind Kind
	Now  time.Duration // input consumed when the event was announced
	At   time.Duration // when it sounds

	Strength   float32       // Onset: 0 to 1
	Bands      [3]float32    // Onset: low, middle and high strength; zero if unknown
	Confidence float32       // Tap: the chance of a hit within 50 ms
	Level      float32       // Beta: the 13–30 Hz envelope
	Length     time.Duration // Gap: how much was lost
}
