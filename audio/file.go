package audio

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/livetap/livetap/audio/internal/decode"
	"github.com/livetap/livetap/audio/internal/mix"
	"github.com/livetap/livetap/internal/osfile"
)

// blockSamples is how many samples, of all channels, are decoded at a time. It
// is small enough to stay in the processor's first cache.
const blockSamples = 4096

// File is a Source that streams a sound file: WAV, FLAC or, if ffmpeg is
// installed, nearly any other. The format is told by content.
type File struct {
	name        string
	stream      decode.Stream
	format      decode.Format
	channel     int
	splitter    *mix.Splitter
	interleaved []float32
	aside       []float32
	opened      io.Closer // nil if the input is the caller's
}

// Open opens the sound file at path. It reads the given channel, counted from
// 1, or with 0 a mix of all in which no channel cancels or dilutes another.
func Open(path string, channel int) (*File, error) {
	input, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	seekable := ""
	if osfile.IsRegular(input) {
		seekable = path
	}
	file, err := newFile(input, path, seekable, channel)
	if err != nil {
		return nil, errors.Join(err, input.Close())
	}
	file.opened = input
	return file, nil
}

// Decode is Open for a stream such as a pipe. The name is for messages. Closing
// the File does not close r.
func Decode(r io.Reader, name string, channel int) (*File, error) {
	return newFile(r, name, "", channel)
}

func newFile(r io.Reader, name, path string, channel int) (*File, error) {
	stream, err := decode.Open(r, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f := &File{name: name, stream: stream, format: stream.Format(), channel: channel, interleaved: make([]float32, blockSamples)}
	if err := f.SetAside(0); err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	return f, nil
}

// SetAside keeps a channel, counted from 1, out of what Read gives, and offers
// it through Aside instead. With 0 none is kept out. Call it before reading.
func (f *File) SetAside(channel int) error {
	splitter, err := mix.NewSplitter(f.format.Channels, f.format.RateHz, f.channel, channel)
	if err != nil {
		return fmt.Errorf("%s: %w", f.name, err)
	}
	f.splitter = splitter
	return nil
}

// Aside is the latest Read's frames on the channel that was set aside, valid
// until the next Read.
func (f *File) Aside() []float32 { return f.aside }

// Rate is the file's own.
func (f *File) Rate() SampleRate { return SampleRate(f.format.RateHz) }

// Length is what the file's header claims, if it makes a claim.
func (f *File) Length() (length Frames, known bool) {
	return Frames(f.format.Frames), f.format.Frames > 0
}

// Read implements Source. Every sample is finite. A file that is cut short ends
// with io.EOF and a warning.
func (f *File) Read(samples []float32) (int, error) {
	if f.aside = nil; len(samples) == 0 {
		return 0, nil
	}
	frames, err := f.stream.Read(f.interleaved[:min(blockSamples, len(samples)*f.format.Channels)])
	if errors.Is(err, io.EOF) {
		return 0, io.EOF
	} else if err != nil {
		return 0, fmt.Errorf("%s: %w", f.name, err)
	}
	f.aside = f.splitter.Split(samples[:frames], f.interleaved)
	return frames, nil
}

// Warnings lists the flaws met so far, each a line that names the file. Ask
// after the last Read.
func (f *File) Warnings() []string {
	var warnings []string
	for _, warning := range f.stream.Warnings() {
		warnings = append(warnings, f.name+": "+warning)
	}
	return warnings
}

// Close stops the decoder, and closes the file if Open opened it.
func (f *File) Close() error {
	err := f.stream.Close()
	if f.opened != nil {
		err = errors.Join(err, f.opened.Close())
	}
	return err
}
