// Package pcm counts samples. Package audio exports its types; they live here so
// that the engine can use them without linking PortAudio.
package pcm

import "time"

// SampleRate is a number of frames a second.
type SampleRate int

// Frames counts samples of one channel.
type Frames int64

// Duration is how long n frames last, rounded down.
func (r SampleRate) Duration(n Frames) time.Duration {
	rate := Frames(r)
	return time.Duration(n/rate)*time.Second + time.Duration(n%rate)*time.Second/time.Duration(rate)
}

// Frames is the number of whole frames in d.
func (r SampleRate) Frames(d time.Duration) Frames {
	return Frames(d/time.Second)*Frames(r) + Frames(d%time.Second)*Frames(r)/Frames(time.Second)
}

// Source is a stream of mono sound, with full scale at ±1.
type Source interface {
	// Rate never changes.
	Rate() SampleRate
	// Read fills the start of samples and says how many it wrote. It returns
	// 0 and io.EOF at the end.
	Read(samples []float32) (int, error)
}

// AsideOf returns what gives the latest Read's frames on the channel that source
// sets aside. That gives nil for a source that sets none aside.
func AsideOf(source Source) func() []float32 {
	if splitting, ok := source.(interface{ Aside() []float32 }); ok {
		return splitting.Aside
	}
	return func() []float32 { return nil }
}
