package decode

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	chunkHeaderBytes = 8
	maxFormatBytes   = 4096 // of a fmt or ds64 chunk
	unknownSize      = -1
)

func isWAV(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" &&
		slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4]))
}

// wavHeader is what stands before a WAV file's samples.
type wavHeader struct {
	order     binary.ByteOrder
	format    []byte // the fmt chunk
	sizes     []byte // RF64's ds64 chunk
	riffBytes int64
	dataStart int64
	dataBytes int64 // or unknownSize
}

// readWAVHeader leaves in at the first sample.
func readWAVHeader(in *bufio.Reader) (wavHeader, error) {
	var riff [12]byte
	if _, err := io.ReadFull(in, riff[:]); err != nil {
		return wavHeader{}, endedIn("its WAV header", err)
	}
	h := wavHeader{order: binary.LittleEndian}
	if string(riff[:4]) == "RIFX" {
		h.order = binary.BigEndian
	}
	h.riffBytes = int64(h.order.Uint32(riff[4:]))
	for offset := int64(len(riff)); ; {
		var chunk [chunkHeaderBytes]byte
		if _, err := io.ReadFull(in, chunk[:]); err != nil {
			return h, endedIn(fmt.Sprintf("its WAV header at byte %d", offset), err)
		}
		if !isChunkID(chunk[:]) {
			return h, fmt.Errorf("the WAV header is corrupt at byte %d, where a chunk should start", offset)
		}
		id, size := string(chunk[:4]), int64(h.order.Uint32(chunk[4:]))
		if id == "data" {
			h.dataStart = offset + chunkHeaderBytes
			return h, h.setDataSize(size)
		}
		if err := h.readChunk(in, id, size); err != nil {
			return h, endedIn(fmt.Sprintf("its %q chunk at byte %d", id, offset), err)
		}
		offset += chunkHeaderBytes + size
		// An odd-sized chunk is padded, unless its writer forgot.
		if next, _ := in.Peek(4); size%2 == 1 && !isChunkID(next) {
			skipped, _ := in.Discard(1)
			offset += int64(skipped)
		}
	}
}

func isChunkID(b []byte) bool {
	return len(b) >= 4 && b[0] != ' ' && !slices.ContainsFunc(b[:4], func(c byte) bool { return c < ' ' || c > '~' })
}

func (h *wavHeader) readChunk(in *bufio.Reader, id string, size int64) error {
	if id != "fmt " && id != "ds64" {
		_, err := io.CopyN(io.Discard, in, size)
		return err
	}
	if size < 16 || size > maxFormatBytes {
		return fmt.Errorf("the WAV header is corrupt: its %q chunk claims %d bytes", id, size)
	}
	body := make([]byte, size)
	if id == "ds64" {
		h.sizes = body
	} else {
		h.format = body
	}
	_, err := io.ReadFull(in, body)
	return err
}

// setDataSize tells a real size from the stand-ins of programs that write to a
// pipe or have crashed: 0, all ones (ffmpeg), or about 2 GiB (sox, arecord).
func (h *wavHeader) setDataSize(size int64) error {
	if h.format == nil {
		return errors.New(`the WAV header is corrupt: no "fmt " chunk stands before the sound`)
	}
	const about2GiB = 1<<31 - 1<<16
	h.dataBytes = size
	switch {
	case h.sizes != nil && size == math.MaxUint32:
		h.riffBytes = int64(h.order.Uint64(h.sizes) & math.MaxInt64)
		h.dataBytes = int64(h.order.Uint64(h.sizes[8:]))
		if h.dataBytes <= 0 || h.dataBytes > 1<<60 {
			h.dataBytes = unknownSize
		}
	case size >= math.MaxUint32-1<<16, size >= about2GiB && size <= 1<<31:
		h.dataBytes = unknownSize
	case size == 0 && (!h.chunksFollow() || h.riffBytes >= about2GiB):
		h.dataBytes = unknownSize
	}
	return nil
}

// chunksFollow reports whether the header leaves room for a chunk after the sound.
func (h *wavHeader) chunksFollow() bool { return h.riffBytes >= h.dataStart+h.dataBytes }

// layout reads the fmt chunk.
func (h *wavHeader) layout() (format Format, tag uint16, frameBytes int) {
	const subformatAt = 24
	tag = h.order.Uint16(h.format)
	if tag == tagExtensible && len(h.format) >= subformatAt+2 {
		tag = h.order.Uint16(h.format[subformatAt:])
	}
	format.Channels = int(h.order.Uint16(h.format[2:]))
	format.RateHz = int(h.order.Uint32(h.format[4:]))
	return format, tag, int(h.order.Uint16(h.format[12:]))
}

// sampleBits is the width that the fmt chunk gives, which may be less than a
// sample takes up.
func (h *wavHeader) sampleBits() int { return int(h.order.Uint16(h.format[14:])) }

// minimal is a header for the same samples, without the other chunks.
func (h *wavHeader) minimal() []byte {
	b := []byte("RIFF\xff\xff\xff\xffWAVEfmt ")
	b = binary.LittleEndian.AppendUint32(b, uint32(len(h.format)))
	b = append(b, h.format...)
	b = append(b, make([]byte, len(h.format)%2)...)
	return binary.LittleEndian.AppendUint32(append(b, "data"...), uint32(h.dataBytes))
}
