package mix

import (
	"fmt"
	"slices"
)

// Splitter mixes a stream, but for one channel that it may keep aside.
type Splitter struct {
	mixer    *Mixer
	channels int
	aside    int // counted from 1; zero for none
	kept     []float32
}

// NewSplitter is New for a stream whose channel aside, counted from 1, stays out
// of the mix. With 0 none does.
func NewSplitter(channels, rateHz, pick, aside int) (*Splitter, error) {
	for _, channel := range []int{pick, aside} {
		if err := checkChannel(channel, channels); err != nil {
			return nil, err
		}
	}
	rest := channels
	if aside > 0 {
		if pick == aside || channels == 1 {
			return nil, fmt.Errorf("channel %d carries the main sound, so it cannot be set aside: use two different channels", aside)
		}
		if rest--; pick > aside {
			pick--
		}
	}
	mixer, err := New(rest, rateHz, pick)
	return &Splitter{mixer: mixer, channels: channels, aside: aside}, err
}

// Split fills mono from as many frames of interleaved, which it overwrites. It
// returns the channel that is kept aside, valid until the next call.
func (s *Splitter) Split(mono, interleaved []float32) (aside []float32) {
	if s.aside > 0 {
		s.kept = slices.Grow(s.kept[:0], len(mono))
		rest := interleaved[:0]
		for frame := range slices.Chunk(interleaved[:len(mono)*s.channels], s.channels) {
			s.kept = append(s.kept, frame[s.aside-1])
			rest = append(append(rest, frame[:s.aside-1]...), frame[s.aside:]...)
		}
	}
	s.mixer.Mix(mono, interleaved)
	return s.kept
}
