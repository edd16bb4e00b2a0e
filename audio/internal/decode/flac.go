package decode

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"

	"github.com/mewkiz/flac/frame"
)

// flacStream reads the metadata itself, so that nothing is allocated on a
// header's word, and leaves the frames to mewkiz/flac.
type flacStream struct {
	in     *bufio.Reader
	format Format
	bits   uint8

	block    *frame.Frame
	used     int   // frames of block that have been passed on
	frames   int64 // passed on in all
	ended    bool
	warnings []string
}

func openFLAC(in *bufio.Reader) (Stream, error) {
	const infoBytes, lastBlock, libraryBits = 34, 0x80, 24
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
	bits := uint8(packed>>36&31) + 1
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
	if bits > libraryBits {
		header[4] |= lastBlock
		return nil, &foreignError{encoding: fmt.Sprintf("%d-bit FLAC", bits), header: header}
	}
	if format.RateHz == 24000 || format.RateHz == 176400 {
		muteLibrary()
	}
	return &flacStream{in: in, format: format, bits: bits}, nil
}

func (f *flacStream) Format() Format { return f.format }

func (f *flacStream) Warnings() []string { return f.warnings }

func (f *flacStream) Close() error { return nil }

func (f *flacStream) Read(interleaved []float32) (int, error) {
	if f.block == nil || f.used == int(f.block.BlockSize) {
		if err := f.nextBlock(); err != nil {
			return 0, err
		}
	}
	channels := f.format.Channels
	frames := min(len(interleaved)/channels, int(f.block.BlockSize)-f.used)
	scale := 1 / float32(int32(1)<<(f.bits-1))
	for channel, subframe := range f.block.Subframes {
		for i, sample := range subframe.Samples[f.used : f.used+frames] {
			interleaved[i*channels+channel] = float32(sample) * scale
		}
	}
	f.used += frames
	f.frames += int64(frames)
	return frames, nil
}

func (f *flacStream) nextBlock() error {
	known := f.format.Frames > 0
	if f.ended || known && f.frames >= f.format.Frames {
		return io.EOF
	}
	_, err := f.in.Peek(1)
	if isEOF(err) && !known {
		return io.EOF
	}
	block, err := f.parseBlock()
	switch {
	case err == nil:
		f.block, f.used = block, 0
		return nil
	case isEOF(err):
		f.ended = true
		f.warnings = append(f.warnings, f.format.cutShort(f.frames))
		return io.EOF
	default:
		return fmt.Errorf("the FLAC data is corrupt at %v (%w)", f.format.time(f.frames), err)
	}
}

func (f *flacStream) parseBlock() (block *frame.Frame, err error) {
	// The library trusts a block's sizes before it has seen the checksum.
	defer func() {
		if recover() != nil {
			err = errors.New("a block's sizes do not add up")
		}
	}()
	if block, err = frame.New(f.in); err != nil {
		return nil, err
	}
	if block.BitsPerSample == 0 {
		block.BitsPerSample = f.bits
	}
	if block.BitsPerSample != f.bits || block.Channels.Count() != f.format.Channels || block.BlockSize == 0 {
		return nil, errors.New("a block contradicts the header")
	}
	if err := block.Parse(); err != nil {
		return nil, err
	}
	for _, subframe := range block.Subframes {
		if len(subframe.Samples) != int(block.BlockSize) {
			return nil, errors.New("a block has the wrong length")
		}
	}
	return block, nil
}

// muteLibrary drops the plea for test files that mewkiz/flac writes to the
// standard logger for every block at two sample rates. Other lines pass.
var muteLibrary = sync.OnceFunc(func() { log.SetOutput(logFilter{log.Writer()}) })

type logFilter struct{ next io.Writer }

func (l logFilter) Write(line []byte) (int, error) {
	if bytes.Contains(line, []byte("frame.Frame.parseHeader:")) {
		return len(line), nil
	}
	return l.next.Write(line)
}
