// Package decode streams the samples of sound files: WAV and FLAC itself, and
// other formats through ffmpeg. It tells them apart by content.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"
)

// Limits on what a file may claim.
const (
	MaxChannels = 1024
	MinRateHz   = 8000
	MaxRateHz   = 768000
)

const bufferBytes = 64 << 10

var errNoSound = errors.New("the file holds a header but no sound: the recording is empty or cut short")

// Format describes a stream.
type Format struct {
	RateHz   int
	Channels int
	Frames   int64 // zero if unknown
}

func (f Format) validate() error {
	if f.Channels < 1 || f.Channels > MaxChannels {
		return fmt.Errorf("the header claims %d channels; livetap reads 1 to %d", f.Channels, MaxChannels)
	}
	if f.RateHz < MinRateHz || f.RateHz > MaxRateHz {
		return fmt.Errorf("the header claims a sample rate of %d Hz; livetap reads %d to %d Hz", f.RateHz, MinRateHz, MaxRateHz)
	}
	return nil
}

// time is the place of a frame, for messages.
func (f Format) time(frame int64) time.Duration {
	return time.Duration(float64(frame) / float64(f.RateHz) * float64(time.Second)).Round(time.Millisecond)
}

// cutShort is the warning for a recording that ends before it should.
func (f Format) cutShort(frames int64) string {
	if f.Frames > frames {
		return fmt.Sprintf("the recording is cut short at %v of %v; it was read that far", f.time(frames), f.time(f.Frames))
	}
	return fmt.Sprintf("the recording is cut short at %v; it was read that far", f.time(frames))
}

// Stream is decoded sound. Every sample is finite.
type Stream interface {
	Format() Format
	// Read fills the start of interleaved, which holds at least one frame, and
	// returns either the number of frames or an error, io.EOF at the end.
	Read(interleaved []float32) (frames int, err error)
	// Warnings says what has been wrong with the input so far.
	Warnings() []string
	// Close releases the decoder, not its input.
	Close() error
}

// foreignError is returned by a decoder that has read the header of a sound
// encoding that it leaves to ffmpeg.
type foreignError struct {
	kind   container
	header []byte // stands in for what has been read
}

func (e *foreignError) Error() string { return "unsupported encoding: " + e.kind.name }

// Open starts to decode r. If r is the whole of a regular file, path names it,
// which spares copying a format that cannot be decoded without seeking.
func Open(r io.Reader, path string) (Stream, error) {
	in := bufio.NewReaderSize(r, bufferBytes)
	if _, err := in.Peek(1); errors.Is(err, io.EOF) {
		return nil, errors.New("the input is empty")
	} else if err != nil {
		return nil, err
	}
	if err := skipID3(in); err != nil {
		return nil, err
	}
	head, _ := in.Peek(sniffBytes) // an error comes back with the next read
	var stream Stream
	var err error
	switch {
	case isWAV(head):
		stream, err = openWAV(in)
	case bytes.HasPrefix(head, []byte("fLaC")):
		stream, err = openFLAC(in)
	default:
		return openFFmpeg(in, path, identify(in))
	}
	if foreign := (*foreignError)(nil); errors.As(err, &foreign) {
		return openFFmpeg(io.MultiReader(bytes.NewReader(foreign.header), in), path, foreign.kind)
	}
	return stream, err
}

// skipID3 passes the tags that may stand before MP3, AAC or FLAC.
func skipID3(in *bufio.Reader) error {
	const headerBytes, hasFooter = 10, 0x10
	for {
		head, _ := in.Peek(headerBytes)
		if len(head) < headerBytes || string(head[:3]) != "ID3" {
			return nil
		}
		size := headerBytes + (int(head[6]&0x7f)<<21 | int(head[7]&0x7f)<<14 | int(head[8]&0x7f)<<7 | int(head[9]&0x7f))
		if head[5]&hasFooter != 0 {
			size += headerBytes
		}
		if _, err := in.Discard(size); err != nil {
			return endedIn("its ID3 tag", err)
		}
	}
}

func isEOF(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

// endedIn explains an error met while reading a header.
func endedIn(place string, err error) error {
	if isEOF(err) {
		return fmt.Errorf("the file ends inside %s, before any sound: it is cut short or corrupt", place)
	}
	return err
}
