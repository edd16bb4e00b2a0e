// Package audio brings sound in and out: devices, files, the metronome and the
// click.
//
// With cgo it links PortAudio, which no other package of the library does.
// Listing or opening a device redirects C's standard error to /dev/null for the
// rest of the process, because the sound libraries chatter there. Go's
// [os.Stderr] is untouched. Set LIVETAP_AUDIO_DEBUG=1 to keep their messages.
//
// PortAudio does not survive the death of a JACK or PipeWire server: closing a
// device then hangs, and so does every later call. A program that has to outlive
// that opens each device in a process of its own, as livetap does.
package audio

import "github.com/livetap/livetap/internal/pcm"

// SampleRate is a number of frames a second. It converts between frames and
// time, rounding down:
//
//	func (SampleRate) Duration(Frames) time.Duration
//	func (SampleRate) Frames(time.Duration) Frames
type SampleRate = pcm.SampleRate

// Frames counts samples of one channel.
type Frames = pcm.Frames

// Source is a stream of mono sound, with full scale at ±1:
//
//	Rate() SampleRate                    // never changes
//	Read(samples []float32) (int, error) // fills the start of samples; 0 and io.EOF at the end
type Source = pcm.Source
