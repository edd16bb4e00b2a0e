package hittext

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

const (
	maxLineBytes = 64 << 10
	maxTextBytes = 64 << 20
	maxLines     = 2_000_000
	sniffBytes   = 512
)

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

// IsText reports whether a file that starts with these bytes is text.
func IsText(start []byte) bool {
	start = start[:min(len(start), sniffBytes)]
	text, _, _ := transform.Bytes(decoderFor(start), start) // what decodes is enough to tell
	// Fixed-width exports pad with zeros, but so does the first line of most binary files.
	first, _, _ := bytes.Cut(text, []byte("\n"))
	return !bytes.ContainsRune(first, 0) &&
		!slices.ContainsFunc(text, func(b byte) bool { return b < ' ' && !strings.ContainsRune("\x00\t\n\v\f\r\x1a\x1b", rune(b)) })
}

// line is one that is not blank.
type line struct {
	number  int
	text    string // without a comment's marker
	comment bool
}

// invisible drops what editors and web pages leave in text, and DOS's end mark.
var invisible = strings.NewReplacer("\ufeff", "", "\u200b", "", "\u200e", "", "\u200f", "", "\u2060", "", "\x1a", "", "\x00", "")

var (
	colourCode       = regexp.MustCompile(`\x1b\[[\d;]*m`)
	spreadsheetError = regexp.MustCompile(`^#([A-Z][A-Z/0]*[!?]|N/[AD]|NV|#{3,}"?[,;\t])`)
)

// plain makes ordinary text of a line. NFKC makes plain spaces and digits of
// no-break and full-width ones.
func plain(text string) string {
	if strings.Contains(text, "\x1b") {
		text = colourCode.ReplaceAllString(text, "")
	}
	return norm.NFKC.String(invisible.Replace(text))
}

func readLines(r io.Reader) ([]line, error) {
	in := bufio.NewReader(r)
	start, _ := in.Peek(sniffBytes) // an error comes back with the next read
	if !IsText(start) {
		return nil, errors.New("this is not text, so not a hit list")
	}
	scanner := bufio.NewScanner(transform.NewReader(in, decoderFor(start)))
	scanner.Buffer(nil, maxLineBytes)
	scanner.Split(scanLine)
	var lines []line
	number, size := 1, 0
	for ; scanner.Scan(); number++ {
		if size += len(scanner.Bytes()); size > maxTextBytes || number > maxLines {
			return nil, fmt.Errorf("line %d: a hit list may have %d lines and %d MiB at most", number, maxLines, maxTextBytes>>20)
		}
		text := plain(scanner.Text())
		bare := strings.TrimLeft(text, " \t\"")
		switch {
		case strings.Trim(bare, " \t\v\f\",;|") == "":
		case bare[0] == '\\': // Audacity's frequency range for the label above
		case strings.HasPrefix(bare, "```"), strings.Contains(bare, "--") && strings.Trim(bare, "-|:+ \t,;") == "": // Markdown's fences and rules
		case bare[0] == '#' && !spreadsheetError.MatchString(bare) || bare[0] == '%' || strings.HasPrefix(bare, "//"):
			lines = append(lines, line{number, strings.TrimLeft(bare, "#%/ "), true})
		case len(lines) > 0 && continues(lines[len(lines)-1].text, bare):
			lines[len(lines)-1].text += " " + text
		default:
			lines = append(lines, line{number, text, false})
		}
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return nil, fmt.Errorf("line %d is longer than %d KiB: a hit list has one time a line", number, maxLineBytes>>10)
	}
	return lines, scanner.Err()
}

// continues reports whether next is the rest of a quoted cell with a line break
// in it. A line that starts with a digit is never taken for one.
func continues(previous, next string) bool {
	return len(previous) < maxLineBytes && (next[0] < '0' || next[0] > '9') &&
		strings.Count(previous, `"`)%2 == 1 && strings.Count(next, `"`)%2 == 1
}

// scanLine is bufio.ScanLines that also ends a line at a lone CR.
func scanLine(data []byte, atEOF bool) (advance int, token []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	if end >= 0 && end+1 < len(data) && data[end] == '\r' && data[end+1] != '\n' {
		return end + 1, data[:end], nil
	}
	return bufio.ScanLines(data, atEOF)
}
