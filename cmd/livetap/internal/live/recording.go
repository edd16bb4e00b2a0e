package live

import (
	"time"

	"github.com/livetap/livetap/audio"
)

const (
	reelLength = 100 * time.Millisecond
	reelCount  = 100
)

// reel is a stretch of the recording: silence, then sound.
type reel struct {
	silence audio.Frames
	samples []float32
}

// sampleWriter is an *audio.Recorder.
type sampleWriter interface {
	Write(samples []float32) error
	Close() error
}

// recording passes sound to the disk on a fixed set of reels. Whatever is lost,
// before it or for want of a reel, is written as silence, so that the file
// keeps the log's clock.
type recording struct {
	writer
	current reel
	filled  chan reel
	empty   chan []float32
	length  audio.Frames // of a reel
}

func startRecording(h *host, file sampleWriter, name string, rate audio.SampleRate) *recording {
	c := &recording{
		writer: writer{host: h, what: "the recording in " + name}, length: rate.Frames(reelLength),
		filled: make(chan reel, reelCount+1), empty: make(chan []float32, reelCount),
	}
	for range reelCount {
		c.empty <- make([]float32, 0, c.length)
	}
	c.done = h.workers.start(func() { c.write(file) })
	return c
}

func (c *recording) add(samples []float32) {
	for len(samples) > 0 {
		if !c.load() {
			c.noteOverrun(faultRecording)
			c.current.silence += audio.Frames(len(samples))
			return
		}
		n := min(len(samples), int(c.length)-len(c.current.samples))
		c.current.samples, samples = append(c.current.samples, samples[:n]...), samples[n:]
		if len(c.current.samples) == int(c.length) {
			c.send()
		}
	}
}

func (c *recording) skip(lost audio.Frames) {
	if lost == 0 {
		return
	}
	if len(c.current.samples) > 0 {
		c.send()
	}
	if c.current.silence += lost; c.current.silence >= c.length && c.load() {
		c.send()
	}
}

// load makes sure of a reel to fill, if one is free.
func (c *recording) load() bool {
	if c.current.samples == nil {
		select {
		case c.current.samples = <-c.empty:
		default:
		}
	}
	return c.current.samples != nil
}

// send never waits, because filled has room for every reel.
func (c *recording) send() {
	c.filled <- c.current
	c.current = reel{}
}

func (c *recording) end() {
	c.send()
	close(c.filled)
}

func (c *recording) write(file sampleWriter) {
	zeros := make([]float32, c.length)
	for reel := range c.filled {
		for ; reel.silence > 0; reel.silence -= c.length {
			_ = file.Write(zeros[:min(reel.silence, c.length)]) // the next Write fails too
		}
		if err := file.Write(reel.samples); err != nil && c.err == nil {
			c.err = err
			c.host.messages.set(faultRecording, sentence(err)+" Prediction goes on.")
		}
		if reel.samples != nil {
			c.empty <- reel.samples[:0]
		}
	}
	c.err = file.Close()
}
