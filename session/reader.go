package session

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/livetap/livetap/session/internal/plaintext"
)

// maxLineBytes is the longest line that a Reader takes.
const maxLineBytes = 1 << 20

// padding is what may surround a line. A power cut can leave a file's last
// block filled with zeros.
const padding = " \t\r\x00"

// IsLog reports whether a file that starts with these bytes is a session log,
// of any version. It needs the first line as far as its "type": a kilobyte is
// ample.
func IsLog(start []byte) bool {
	return regexp.MustCompile(`^\s*\{[^\n]*"type"\s*:\s*"session"`).Match(plaintext.Start(start))
}

// Reader reads a log one event at a time. It skips types and fields that it
// does not know.
type Reader struct {
	name    string
	lines   *bufio.Scanner
	line    int
	header  Header
	warning string
}

// NewReader reads the header of the log in. Errors and warnings start with name.
func NewReader(in io.Reader, name string) (*Reader, error) {
	r := &Reader{name: name, lines: plaintext.Lines(in, maxLineBytes)}
	text, err := r.nextLine()
	switch {
	case errors.Is(err, io.EOF):
		return nil, fmt.Errorf("%s: empty, so not a session log", name)
	case errors.Is(r.lines.Err(), bufio.ErrTooLong):
		return nil, fmt.Errorf("%s: line %d is longer than %d bytes: %w", name, r.line+1, maxLineBytes, errNoHeader)
	case err != nil:
		return nil, err
	}
	if r.header, err = decodeHeader(text); err != nil {
		return nil, r.errorAt(r.line, err)
	}
	return r, nil
}

// Header is the log's first line.
func (r *Reader) Header() Header { return r.header }

// Warning describes a torn last line, once Read has returned io.EOF. It is
// empty for a whole log.
func (r *Reader) Warning() string { return r.warning }

// Read returns the next event, or io.EOF after the last.
func (r *Reader) Read() (Event, error) {
	for {
		text, err := r.nextLine()
		if err != nil {
			return Event{}, err
		}
		event, err := decodeEvent(text)
		switch {
		case err != nil:
			return Event{}, r.badLine(text, err)
		case event.Kind != 0:
			return event, nil
		}
	}
}

// badLine forgives a line that breaks off at the end of the log, as a crash
// leaves it, and reports any other.
func (r *Reader) badLine(text []byte, cause error) error {
	line := r.line
	if breaksOff(text) {
		if _, err := r.nextLine(); errors.Is(err, io.EOF) {
			r.warning = fmt.Sprintf("%s: line %d: the last line is torn and was left out; the rest is whole", r.name, line)
			return io.EOF
		}
	}
	return r.errorAt(line, cause)
}

func breaksOff(text []byte) bool {
	err := json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage))
	return errors.Is(err, io.ErrUnexpectedEOF)
}

// nextLine returns the next line that is not blank.
func (r *Reader) nextLine() ([]byte, error) {
	for r.lines.Scan() {
		r.line++
		// The rest of a line that a failed read cut off is not a torn line.
		if r.lines.Err() != nil {
			break
		}
		// A UTF-16 file cut at an odd byte ends in a replacement character.
		if text := bytes.Trim(r.lines.Bytes(), padding+"\uFFFD"); len(text) > 0 {
			return text, nil
		}
	}
	switch err := r.lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, r.errorAt(r.line+1, fmt.Errorf("longer than the limit of %d bytes", maxLineBytes))
	case err != nil:
		return nil, fmt.Errorf("%s: %w", r.name, err)
	}
	return nil, io.EOF
}

func (r *Reader) errorAt(line int, cause error) error {
	return fmt.Errorf("%s: line %d: %w", r.name, line, cause)
}
