package device

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"time"

	"github.com/livetap/livetap/audio"
)

// request is the child's argument: one device to open.
type request struct {
	Microphone *audio.MicrophoneConfig
	Speaker    *audio.SpeakerConfig
	// Meant is the device that a number in the config stood for at first.
	Meant *audio.Device
	// Epoch ties the two monotonic clocks together, by way of the wall clock.
	Epoch time.Time
}

// choice is the config's Device.
func (r request) choice() *string {
	if r.Microphone != nil {
		return &r.Microphone.Device
	}
	return &r.Speaker.Device
}

// greeting is the child's first message, unless that is a failure.
type greeting struct {
	Device  audio.Device
	Rate    audio.SampleRate
	Devices []audio.Device
}

type kind byte

const (
	kindGreeting kind = iota // JSON
	kindFailure              // the text; number is the place of its cause in causes, or -1
	kindBlock                // samples, and then those kept aside; number counts the lost frames
	kindClipped              // a block that is clipped
	kindDelay                // number is the speaker's delay
	kindCue                  // samples to schedule
	kindStream               // samples to stream
)

// message is what passes through the pipes, either way. It is packed by hand so
// that a steady stream of them makes no garbage.
type message struct {
	kind   kind
	at     time.Duration // since the epoch
	number int64
	body   []byte
}

const (
	headerBytes = 1 + 8 + 8 + 4
	sampleBytes = 4
)

var byteOrder = binary.LittleEndian

// appendTo packs m, with samples at the end of its body.
func (m message) appendTo(packed []byte, samples ...[]float32) []byte {
	size := len(m.body)
	for _, part := range samples {
		size += sampleBytes * len(part)
	}
	packed = byteOrder.AppendUint64(append(packed, byte(m.kind)), uint64(m.at))
	packed = byteOrder.AppendUint64(packed, uint64(m.number))
	packed = append(byteOrder.AppendUint32(packed, uint32(size)), m.body...)
	for _, part := range samples {
		for _, sample := range part {
			packed = byteOrder.AppendUint32(packed, math.Float32bits(sample))
		}
	}
	return packed
}

// readFrom replaces m with the next message, and reuses its memory.
func (m *message) readFrom(in *bufio.Reader) error {
	header, err := in.Peek(headerBytes)
	if err != nil {
		return err
	}
	m.kind, m.at, m.number = kind(header[0]), time.Duration(byteOrder.Uint64(header[1:])), int64(byteOrder.Uint64(header[9:]))
	size := int(byteOrder.Uint32(header[17:]))
	_, _ = in.Discard(headerBytes) // they are in the buffer
	m.body = slices.Grow(m.body[:0], size)[:size]
	_, err = io.ReadFull(in, m.body)
	return err
}

// samples unpacks the body, into the memory of reused if that is large enough.
func (m *message) samples(reused []float32) []float32 {
	samples := slices.Grow(reused[:0], len(m.body)/sampleBytes)
	for packed := range slices.Chunk(m.body, sampleBytes) {
		samples = append(samples, math.Float32frombits(byteOrder.Uint32(packed)))
	}
	return samples
}

func (g greeting) message() message {
	text, _ := json.Marshal(g) // it holds only numbers and strings
	return message{kind: kindGreeting, body: text}
}

// causes are the errors that callers tell apart.
var causes = []error{audio.ErrNoDevice, audio.ErrBuiltWithoutDevices, audio.ErrStalled}

func failureOf(err error) message {
	cause := slices.IndexFunc(causes, func(cause error) bool { return errors.Is(err, cause) })
	return message{kind: kindFailure, number: int64(cause), body: []byte(err.Error())}
}

// failure is an error of the child's.
type failure struct {
	text  string
	cause int64
}

func (f failure) Error() string { return f.text }

func (f failure) Is(target error) bool { return f.cause >= 0 && causes[f.cause] == target }
