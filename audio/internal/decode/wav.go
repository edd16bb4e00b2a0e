package decode

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// wavStream converts samples straight out of its input's buffer.
type wavStream struct {
	in         *bufio.Reader
	header     wavHeader
	format     Format
	convert    converter
	frameBytes int

	frames       int64 // read so far
	bounded      bool  // the sound ends at format.Frames
	ended        bool
	invalid      int64 // samples that were not numbers
	firstInvalid int64 // the first frame of the read that met one
	warnings     []string
}

func openWAV(in *bufio.Reader) (Stream, error) {
	header, err := readWAVHeader(in)
	if err != nil {
		return nil, err
	}
	format, tag, frameBytes := header.layout()
	if err := format.validate(); err != nil {
		return nil, err
	}
	sampleBytes := frameBytes / format.Channels
	if bits := header.sampleBits(); (tag == tagPCM || tag == tagFloat) && (frameBytes%format.Channels != 0 || bits == 0 || bits > 8*sampleBytes) {
		return nil, fmt.Errorf("the WAV header is corrupt: %d channels of %d bits do not make a frame of %d bytes", format.Channels, bits, frameBytes)
	}
	convert := converterFor(tag, sampleBytes)
	switch {
	case convert == nil && header.order == binary.BigEndian:
		return nil, errors.New("this is big-endian WAV with compressed sound: convert it to 16-bit WAV with sox")
	case convert == nil:
		return nil, &foreignError{kind: compressedWAV(tag), header: header.minimal()}
	case header.order == binary.BigEndian:
		convert = byteSwapped(convert, sampleBytes)
	}
	if _, err := in.Peek(frameBytes); isEOF(err) || header.dataBytes == 0 {
		return nil, errNoSound
	}
	bounded := header.dataBytes != unknownSize
	if bounded {
		format.Frames = header.dataBytes / int64(frameBytes)
	}
	return &wavStream{in: in, header: header, format: format, convert: convert, frameBytes: frameBytes, bounded: bounded}, nil
}

func (w *wavStream) Format() Format { return w.format }

func (w *wavStream) Close() error { return nil }

func (w *wavStream) Read(interleaved []float32) (int, error) {
	if w.bounded && !w.ended && w.frames == w.format.Frames {
		w.reachClaimedEnd()
	}
	if w.ended {
		return 0, io.EOF
	}
	// Wait for one frame only: a pipe's sound is passed on as it comes.
	if part, err := w.in.Peek(w.frameBytes); isEOF(err) {
		w.ended = true
		if w.bounded || len(part) > 1 { // one byte is padding
			w.warnings = append(w.warnings, w.format.cutShort(w.frames))
		}
		return 0, io.EOF
	} else if err != nil {
		return 0, err
	}
	frames := min(len(interleaved)/w.format.Channels, w.in.Buffered()/w.frameBytes)
	if w.bounded {
		frames = int(min(int64(frames), w.format.Frames-w.frames))
	}
	raw, _ := w.in.Peek(frames * w.frameBytes) // buffered, so neither call fails
	if invalid := w.convert(interleaved[:frames*w.format.Channels], raw); invalid > 0 {
		if w.invalid == 0 {
			w.firstInvalid = w.frames
		}
		w.invalid += int64(invalid)
	}
	_, _ = w.in.Discard(len(raw))
	w.frames += int64(frames)
	return frames, nil
}

// reachClaimedEnd ends the stream, unless sound follows that a recorder wrote
// after it last brought the header up to date.
func (w *wavStream) reachClaimedEnd() {
	const leastSoundBytes = 64
	next, _ := w.in.Peek(leastSoundBytes)
	if len(next) < leastSoundBytes || w.header.chunksFollow() || startsWithTag(next) || startsWithTag(next[1:]) {
		w.ended = true
		return
	}
	w.bounded = false
	w.warnings = append(w.warnings, fmt.Sprintf(
		"the sound goes on past the %v that the header gives, as after an interrupted recording; all of it was read", w.format.time(w.frames)))
}

// startsWithTag recognises what taggers append without telling the header.
func startsWithTag(b []byte) bool {
	start := strings.ToUpper(string(b[:4]))
	return slices.ContainsFunc([]string{"ID3", "TAG", "APET", "LIST", "CUE ", "RIFF"}, func(tag string) bool {
		return strings.HasPrefix(start, tag)
	})
}

func (w *wavStream) Warnings() []string {
	warnings := slices.Clone(w.warnings)
	if w.invalid > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"samples that are NaN, infinite or far beyond full scale were read as silence: %d, the first near %v", w.invalid, w.format.time(w.firstInvalid)))
	}
	return warnings
}
