package flac

import (
	"bufio"
	"encoding/binary"
	"math/bits"
)

// wordBits is how many bits of a 64-bit load are sure to lie ahead, wherever in
// its first byte the reader stands.
const wordBits = 57

// bitReader reads straight out of its input's buffer, and never waits for a
// byte that it does not need. After a failure it yields ones, which ends every
// loop, so its caller checks err once in a while.
type bitReader struct {
	in       *bufio.Reader
	window   []byte // buffered and not yet discarded
	position int    // in bits, from the start of window
	checksum uint16 // of the bytes discarded
	err      error
}

// word returns the coming bits at the top, at least need of them, then zeros.
func (b *bitReader) word(need int) uint64 {
	if start := b.position >> 3; start+8 <= len(b.window) {
		return binary.BigEndian.Uint64(b.window[start:]) << (b.position & 7)
	}
	if b.err == nil {
		b.release()
		_, b.err = b.in.Peek((b.position + need + 7) / 8)
	}
	if b.err != nil {
		b.window = nil
		return ^uint64(0)
	}
	b.window, _ = b.in.Peek(b.in.Buffered())
	var padded [8]byte
	copy(padded[:], b.window)
	return binary.BigEndian.Uint64(padded[:]) << b.position
}

// release hands the whole bytes that have been read back to the input.
func (b *bitReader) release() {
	read := b.window[:b.position>>3]
	b.checksum = updateChecksum(b.checksum, read)
	_, _ = b.in.Discard(len(read)) // they are buffered
	b.window, b.position = nil, b.position&7
}

func (b *bitReader) unsigned(n int) int {
	return int(b.take(n) >> (64 - n))
}

func (b *bitReader) signed(n int) int64 {
	if n == 0 {
		return 0
	}
	return int64(b.take(n)) >> (64 - n)
}

func (b *bitReader) take(n int) uint64 {
	word := b.word(n)
	b.position += n
	return word
}

// unary counts zeros up to the next one.
func (b *bitReader) unary() int {
	for count := 0; ; {
		if word := b.word(1); word != 0 {
			zeros := bits.LeadingZeros64(word)
			b.position += zeros + 1
			return count + zeros
		}
		zeros := min(wordBits, 8*len(b.window)-b.position)
		b.position += zeros
		count += zeros
	}
}

// rice fills values from Rice codes with the given number of low bits.
func (b *bitReader) rice(values []int64, lowBits int) {
	for i := range values {
		var folded uint64
		word := uint64(0)
		if start := b.position >> 3; start+8 <= len(b.window) {
			word = binary.BigEndian.Uint64(b.window[start:]) << (b.position & 7)
		}
		if zeros := bits.LeadingZeros64(word); zeros+1+lowBits <= wordBits {
			// The masks spare the check for a shift of 64 or more.
			folded = uint64(zeros)<<(lowBits&63) | (word<<(zeros&63)&^(1<<63))>>((63-lowBits)&63)
			b.position += zeros + 1 + lowBits
		} else {
			folded = uint64(b.unary())<<lowBits | uint64(b.unsigned(lowBits))
		}
		values[i] = int64(folded>>1) ^ -int64(folded&1)
	}
}

// checksumTable is for the CRC-16 with the polynomial x¹⁶ + x¹⁵ + x² + 1.
var checksumTable = func() (table [256]uint16) {
	for i := range table {
		sum := uint16(i) << 8
		for range 8 {
			sum = sum<<1 ^ 0x8005*(sum>>15)
		}
		table[i] = sum
	}
	return table
}()

func updateChecksum(sum uint16, data []byte) uint16 {
	for _, b := range data {
		sum = sum<<8 ^ checksumTable[byte(sum>>8)^b]
	}
	return sum
}
