// Package flac decodes the frames of a FLAC stream (RFC 9639).
//
// github.com/mewkiz/flac is not used: it cannot read 32-bit samples, panics on
// some corrupt frames, writes to the standard logger at some sample rates, and
// takes longer to decode a file than the model takes to follow it.
package flac

import (
	"bufio"
	"errors"
	"fmt"
	"math/bits"
	"slices"
)

// ErrCorrupt marks an error that lies in the data rather than in reading it.
var ErrCorrupt = errors.New("the FLAC data is corrupt")

func corrupt(reason string) error { return fmt.Errorf("%w (%s)", ErrCorrupt, reason) }

// The ways to code a stereo pair. Lower codes count independent channels.
const (
	leftSide  = 8
	sideRight = 9
	midSide   = 10
)

// Decoder decodes one stream.
type Decoder struct {
	bits       bitReader
	sampleBits int
	rateHz     int
	block      [][]int64 // 64 bits, since the difference of two channels may need 33
}

// NewDecoder reads frames from in, which stands after the stream's metadata.
func NewDecoder(in *bufio.Reader, channels, sampleBits int) *Decoder {
	return &Decoder{bits: bitReader{in: in}, sampleBits: sampleBits, block: make([][]int64, channels)}
}

// RateHz is the sample rate that the latest frame states, or zero if it leaves
// that to the file's header.
func (d *Decoder) RateHz() int { return d.rateHz }

// Next returns the samples of each channel in the next frame, valid until the
// next call, and leaves the input just after it. Input that ends before the
// frame does gives io.EOF.
func (d *Decoder) Next() ([][]int64, error) {
	d.bits.checksum = 0
	err := d.readFrame()
	if d.bits.err != nil {
		return nil, d.bits.err
	}
	if err != nil {
		return nil, err
	}
	// The checksum of a frame together with its own checksum is zero.
	if d.bits.release(); d.bits.checksum != 0 {
		return nil, corrupt("a checksum is wrong")
	}
	return d.block, nil
}

func (d *Decoder) readFrame() error {
	length, coupling, err := d.readHeader()
	if err != nil {
		return err
	}
	for channel := range d.block {
		width := d.sampleBits
		if coupling >= leftSide && (coupling == sideRight) == (channel == 0) {
			width++
		}
		d.block[channel] = slices.Grow(d.block[channel][:0], length)[:length]
		if err := d.readSubframe(d.block[channel], width); err != nil {
			return err
		}
	}
	d.bits.take(-d.bits.position&7 + 16) // padding and the checksum
	if coupling >= leftSide {
		decouple(coupling, d.block[0], d.block[1])
	}
	return nil
}

func (d *Decoder) readHeader() (length, coupling int, err error) {
	const sync = 0x7ffc
	b := &d.bits
	if b.unsigned(16)>>1 != sync {
		return 0, 0, corrupt("no frame starts here")
	}
	lengthCode, rateCode, coupling, widthCode := b.unsigned(4), b.unsigned(4), b.unsigned(4), b.unsigned(4)>>1
	// The frame's number is coded like UTF-8, and is of no use to a reader from the start.
	if numberBytes := bits.LeadingZeros8(^uint8(b.unsigned(8))); numberBytes > 1 {
		b.take(8 * (numberBytes - 1))
	}
	switch {
	case lengthCode == 1:
		length = 192
	case lengthCode == 6, lengthCode == 7:
		length = b.unsigned(8*(lengthCode-5)) + 1
	case lengthCode >= 8:
		length = 1 << lengthCode
	case lengthCode >= 2:
		length = 144 << lengthCode
	}
	// The codes from 12 on give only a unit, and the number follows.
	d.rateHz = [16]int{0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000, 1000, 1, 10}[rateCode]
	if rateBits := [16]int{12: 8, 13: 16, 14: 16}[rateCode]; rateBits > 0 {
		d.rateHz *= b.unsigned(rateBits)
	}
	b.take(8) // the header's checksum, which the frame's covers

	channels := coupling + 1
	if coupling >= leftSide {
		channels = 2
	}
	width := [8]int{d.sampleBits, 8, 12, 0, 16, 20, 24, 32}[widthCode]
	if length == 0 || coupling > midSide || channels != len(d.block) || width != d.sampleBits {
		return 0, 0, corrupt("a frame contradicts the file's header")
	}
	return length, coupling, nil
}

func decouple(coupling int, left, right []int64) {
	for i, first := range left {
		switch second := right[i]; coupling {
		case leftSide:
			right[i] = first - second
		case sideRight:
			left[i] = first + second
		case midSide:
			sum := first<<1 | second&1
			left[i], right[i] = (sum+second)>>1, (sum-second)>>1
		}
	}
}
