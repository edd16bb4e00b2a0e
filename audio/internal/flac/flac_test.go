package flac

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/livetap/livetap/internal/testtools"
)

// signal passes through stretches that lead an encoder to each kind of subframe
// and each coupling of channels.
func signal(channels, sampleBits int) [][]int64 {
	const stretch = 4096
	random := rand.New(rand.NewPCG(1, 2))
	peak := float64(int64(1)<<(sampleBits-1) - 1)
	samples := make([][]int64, channels)
	for i := range 8*stretch + 77 {
		tone := 0.4*math.Sin(float64(i)/9) + 0.3*math.Sin(float64(i)/2.3)
		for c := range samples {
			noise, own := 2*random.Float64()-1, float64(c%2)
			value := int64(peak * [...]float64{
				0.25, noise, tone + 0.01*noise, tone + 0.1*own*noise, tone + 0.1*(1-own)*noise,
				tone * (1 - 2*own), float64(i%1000/999) * noise, tone, tone,
			}[i/stretch])
			if i/stretch == 7 {
				value &^= 7 // wasted bits
			}
			samples[c] = append(samples[c], value)
		}
	}
	return samples
}

// encode returns the frames that the reference encoder makes.
func encode(t *testing.T, samples [][]int64, sampleBits int, options string) []byte {
	t.Helper()
	testtools.Require(t, "flac")
	var raw []byte
	for i := range samples[0] {
		for _, channel := range samples {
			for shift := 0; shift < sampleBits; shift += 8 {
				raw = append(raw, byte(channel[i]>>shift))
			}
		}
	}
	arguments := fmt.Sprintf("-s -c --lax --force-raw-format --endian=little --sign=signed --channels=%d --bps=%d %s -", len(samples), sampleBits, options)
	command := exec.Command("flac", strings.Fields(arguments)...)
	command.Stdin = bytes.NewReader(raw)
	file, err := command.Output()
	if err != nil && sampleBits == 32 {
		t.Skip("needs flac 1.4 or later")
	} else if err != nil {
		t.Fatal(err)
	}
	file = file[len("fLaC"):]
	for last := false; !last; {
		last = file[0]&0x80 != 0
		file = file[4+int(file[1])<<16+int(file[2])<<8+int(file[3]):]
	}
	return file
}

func decode(r io.Reader, channels, sampleBits int) ([][]int64, error) {
	decoder := NewDecoder(bufio.NewReader(r), channels, sampleBits)
	samples := make([][]int64, channels)
	for {
		block, err := decoder.Next()
		if err != nil {
			return samples, err
		}
		for c := range samples {
			samples[c] = append(samples[c], block[c]...)
		}
	}
}

func TestDecodesTheReferenceEncoderExactly(t *testing.T) {
	for _, c := range []struct {
		channels, sampleBits int
		options              string
	}{
		{2, 16, "--sample-rate=44100 -8"},
		{2, 16, "--sample-rate=48000 -2 -b 1152"},
		{2, 16, "--sample-rate=11025 -l 32 -b 65535"},
		{1, 8, "--sample-rate=37000 -b 16"},
		{1, 16, "--sample-rate=352800 -b 192 -r 0"},
		{2, 24, "--sample-rate=176400 -b 1000"},
		{8, 24, "--sample-rate=96000"},
		{2, 32, "--sample-rate=48000 -8"},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			want := signal(c.channels, c.sampleBits)
			frames := encode(t, want, c.sampleBits, c.options)
			for _, r := range []io.Reader{bytes.NewReader(frames), iotest.OneByteReader(bytes.NewReader(frames))} {
				if got, err := decode(r, c.channels, c.sampleBits); !errors.Is(err, io.EOF) || !slices.EqualFunc(got, want, slices.Equal) {
					t.Errorf("got %d of %d frames, or other samples; %v", len(got[0]), len(want[0]), err)
				}
			}
		})
	}
}

// handMade is a frame of four 8-bit mono samples. Its fixed predictor of order 1
// starts at 10, and its residuals 1, -2 and 3 are stored plainly in four bits
// each, which the reference encoder never does.
func handMade() []byte {
	frame, _ := hex.DecodeString("fff86002000300" + "120a" + "03c83c60")
	sum := updateChecksum(0, frame)
	return append(frame, byte(sum>>8), byte(sum))
}

func TestPlainResiduals(t *testing.T) {
	// An error behind the frame shows that the decoder does not wait for more.
	decoder := NewDecoder(bufio.NewReader(io.MultiReader(bytes.NewReader(handMade()), iotest.ErrReader(io.ErrNoProgress))), 1, 8)
	if got, err := decoder.Next(); err != nil || !slices.Equal(got[0], []int64{10, 11, 9, 12}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNoDamageGoesUnnoticed(t *testing.T) {
	for bit := range 8 * len(handMade()) {
		frame := handMade()
		frame[bit/8] ^= 1 << (bit % 8)
		if got, _ := decode(bytes.NewReader(frame), 1, 8); len(got[0]) > 0 {
			t.Errorf("with bit %d flipped: %v", bit, got)
		}
		if got, err := decode(bytes.NewReader(handMade()[:bit/8]), 1, 8); len(got[0]) > 0 || !errors.Is(err, io.EOF) {
			t.Errorf("cut at byte %d: %v, %v", bit/8, got, err)
		}
	}
}

func FuzzNext(f *testing.F) {
	f.Add(handMade(), uint8(0), uint8(7))
	f.Add([]byte("\xff\xf8\x60\xa8\x00\x0f\x00\x42\x00\x01\x00\x02\x31\x23\x00\x55\x55\x55\x55\x55\x55\x01\x80\x00\x00\x00"), uint8(1), uint8(15))
	f.Fuzz(func(t *testing.T, data []byte, channels, sampleBits uint8) {
		_, err := decode(bytes.NewReader(data), int(channels%8)+1, int(sampleBits%32)+1)
		if !errors.Is(err, io.EOF) && !errors.Is(err, ErrCorrupt) {
			t.Error(err)
		}
	})
}
