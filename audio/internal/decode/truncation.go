package decode

import (
	"bytes"
	"encoding/binary"
)

// ffmpeg says nothing when one of the formats here is cut short. Each function
// named for a length gives the frames that a file's start promises, or 0.

// field reads size bytes at offset from the first marker, as a number. It is 0
// if they are not in head.
func field(head []byte, marker string, offset, size int, order binary.ByteOrder) int64 {
	start := bytes.Index(head, []byte(marker))
	if start < 0 || start+offset+size > len(head) {
		return 0
	}
	switch b := head[start+offset:]; size {
	case 2:
		return int64(order.Uint16(b))
	case 4:
		return int64(order.Uint32(b))
	default:
		return int64(order.Uint64(b))
	}
}

// wholeFrames is 0 for the huge or negative size that a writer to a pipe gives.
func wholeFrames(dataBytes, frameBytes int64) int64 {
	if frameBytes <= 0 || dataBytes < 0 || dataBytes > 1<<50 {
		return 0
	}
	return dataBytes / frameBytes
}

func aiffLength(head []byte) int64 {
	const piped = 0x7f000000 // sox's stand-in for the size
	if field(head, "FORM", 4, 4, binary.BigEndian) >= piped {
		return 0
	}
	return field(head, "COMM", 10, 4, binary.BigEndian)
}

func cafLength(head []byte) int64 {
	const editCountBytes = 4
	return wholeFrames(field(head, "data\x00", 4, 8, binary.BigEndian)-editCountBytes, field(head, "lpcm", 8, 4, binary.BigEndian))
}

func wave64Length(head []byte) int64 {
	const headerBytes, mostPadding = 24, 7
	return wholeFrames(field(head, "data\xf3\xac", 16, 8, binary.LittleEndian)-headerBytes-mostPadding,
		field(head, "fmt \xf3\xac", headerBytes+12, 2, binary.LittleEndian))
}

// mp3Length leaves out the packets that may be the encoder's delay and padding.
func mp3Length(head []byte, marker string) int64 {
	const hasCount, isMPEG1, spare = 1, 0x08, 5
	if field(head, marker, 4, 4, binary.BigEndian)&hasCount == 0 {
		return 0
	}
	packetFrames := int64(576)
	if head[1]&isMPEG1 != 0 {
		packetFrames *= 2
	}
	return max(0, field(head, marker, 8, 4, binary.BigEndian)-spare) * packetFrames
}

// oggTail keeps the end of an Ogg stream that is written to it.
type oggTail struct{ kept []byte }

func (t *oggTail) Write(p []byte) (int, error) {
	const longestPage = 64 << 10
	if len(t.kept) > 2*longestPage {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-longestPage:]...)
	}
	t.kept = append(t.kept, p...)
	return len(p), nil
}

// whole reports whether the last page is complete and marked as the last.
func (t *oggTail) whole() bool {
	const flagsAt, lastPage, headerBytes = 5, 0x04, 27
	page := t.kept[max(0, bytes.LastIndex(t.kept, []byte("OggS\x00"))):]
	if len(page) < headerBytes || page[flagsAt]&lastPage == 0 {
		return false
	}
	size := headerBytes + int(page[headerBytes-1])
	for _, segment := range page[headerBytes:min(size, len(page))] {
		size += int(segment)
	}
	return size <= len(page)
}
