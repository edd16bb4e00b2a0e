// Package plaintext reads text however an editor or a shell has saved it.
package plaintext

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// SniffBytes is how much of a file tells its encoding.
const SniffBytes = 512

// Lines scans in as UTF-8 lines of at most longest bytes, which end in LF, CRLF or CR.
func Lines(in io.Reader, longest int) *bufio.Scanner {
	buffered := bufio.NewReader(in)
	_, _ = buffered.Peek(4) // a pipe is not kept waiting for more; reading meets an error again
	start, _ := buffered.Peek(min(buffered.Buffered(), SniffBytes))
	lines := bufio.NewScanner(transform.NewReader(buffered, decoderFor(start)))
	lines.Buffer(nil, longest)
	lines.Split(scanLine)
	return lines
}

// Start is as much of the start of a file as decodes, in UTF-8.
func Start(start []byte) []byte {
	text, _, _ := transform.Bytes(decoderFor(start[:min(len(start), SniffBytes)]), start)
	return text
}

// decoderFor goes by the byte-order mark or, without one, by where the zero
// bytes of UTF-16 stand. Legacy code pages need no decoder: digits are ASCII in
// all of them.
func decoderFor(start []byte) transform.Transformer {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch many := len(start) / 4; {
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case zeros[1] > many && zeros[0] < many:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case zeros[0] > many && zeros[1] < many:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return unicode.BOMOverride(transform.Nop)
}

// scanLine is bufio.ScanLines that also ends a line at a lone CR.
func scanLine(data []byte, atEOF bool) (advance int, token []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	if end >= 0 && end+1 < len(data) && data[end] == '\r' && data[end+1] != '\n' {
		return end + 1, data[:end], nil
	}
	return bufio.ScanLines(data, atEOF)
}
