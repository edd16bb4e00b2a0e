package decode

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/livetap/livetap/audio/internal/flac"
)

// flacStream reads a FLAC file's metadata, and then a block of sound at a time.
type flacStream struct {
	in      *bufio.Reader
	decoder *flac.Decoder
	format  Format
	scale   float32

	block    [][]int64 // a slice for each channel
	used     int       // frames of block that have been passed on
	frames   int64     // passed on in all
	ended    bool
	warnings []string
}

func openFLAC(in *bufio.Reader) (Stream, error) {
	const infoBytes, lastBlock = 34, 0x80
	header := make([]byte, 8+infoBytes) // "fLaC", a block header and STREAMINFO
	if _, err := io.ReadFull(in, header); err != nil {
		return nil, endedIn("its FLAC header", err)
	}
	if binary.BigEndian.Uint32(header[4:])&^(lastBlock<<24) != infoBytes {
		return nil, errors.New("the FLAC header is corrupt at byte 4, where STREAMINFO should start")
	}
	// 20 bits of rate, 3 of channels, 5 of sample width and 36 of length.
	packed := binary.BigEndian.Uint64(header[18:])
	format := Format{RateHz: int(packed >> 44), Channels: int(packed>>41&7) + 1, Frames: int64(packed & (1<<36 - 1))}
	sampleBits := int(packed>>36&31) + 1
	if err := format.validate(); err != nil {
		return nil, err
	}
	for block := [4]byte(header[4:]); block[0]&lastBlock == 0; {
		_, err := io.ReadFull(in, block[:])
		if err == nil {
			_, err = in.Discard(int(binary.BigEndian.Uint32(block[:]) & (1<<24 - 1)))
		}
		if err != nil {
			return nil, endedIn("its FLAC metadata", err)
		}
	}
	f := &flacStream{
		in: in, decoder: flac.NewDecoder(in, format.Channels, sampleBits),
		format: format, scale: 1 / float32(int64(1)<<(sampleBits-1)),
	}
	if err := f.nextBlock(); errors.Is(err, io.EOF) {
		return nil, errNoSound
	} else if err != nil {
		return nil, err
	}
	return f, nil
}

func (f *flacStream) Format() Format { return f.format }

func (f *flacStream) Warnings() []string { return f.warnings }

func (f *flacStream) Close() error { return nil }

func (f *flacStream) Read(interleaved []float32) (int, error) {
	if f.used == len(f.block[0]) {
		if err := f.nextBlock(); err != nil {
			return 0, err
		}
	}
	channels := f.format.Channels
	frames := min(len(interleaved)/channels, len(f.block[0])-f.used)
	for channel, samples := range f.block {
		for i, sample := range samples[f.used : f.used+frames] {
			interleaved[i*channels+channel] = float32(int32(sample)) * f.scale
		}
	}
	f.used += frames
	f.frames += int64(frames)
	return frames, nil
}

func (f *flacStream) nextBlock() error {
	if f.ended {
		return io.EOF
	}
	known := f.format.Frames > 0
	next, err := f.in.Peek(4)
	if string(next) == "fLaC" {
		return fmt.Errorf("at %v another FLAC file begins: read each on its own, or join them with sox", f.format.time(f.frames))
	}
	if known && f.frames >= f.format.Frames || !known && (len(next) == 0 && isEOF(err) || err == nil && startsWithTag(next)) {
		return io.EOF
	}
	block, err := f.decoder.Next()
	f.ended = err != nil
	switch rateHz := f.decoder.RateHz(); {
	case err == nil && rateHz != 0 && rateHz != f.format.RateHz:
		f.ended = true
		return fmt.Errorf("at %v the sample rate changes from %d to %d Hz: convert the file to one rate, as with `ffmpeg -i FILE out.wav`",
			f.format.time(f.frames), f.format.RateHz, rateHz)
	case err == nil:
		f.block, f.used = block, 0
		return nil
	case isEOF(err):
		f.warnings = append(f.warnings, f.format.cutShort(f.frames))
		return io.EOF
	case errors.Is(err, flac.ErrCorrupt):
		return fmt.Errorf("at %v %w; `flac --decode-through-errors` saves the rest", f.format.time(f.frames), err)
	}
	return err
}
