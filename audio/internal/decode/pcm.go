package decode

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/livetap/livetap/internal/simd"
)

// A converter fills samples from raw and counts those that were not numbers.
type converter func(samples []float32, raw []byte) (invalid int)

// WAV's format tags.
const (
	tagPCM        = 1
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagExtensible = 0xfffe
)

// loudestFloat admits files scaled to 16-bit integers. Beyond it a sample is
// damage, and would deafen every adaptive level downstream.
const loudestFloat = 1 << 16

// converterFor returns nil for an encoding that is left to ffmpeg.
func converterFor(tag uint16, sampleBytes int) converter {
	type encoding struct {
		tag   uint16
		bytes int
	}
	switch (encoding{tag, sampleBytes}) {
	case encoding{tagPCM, 1}:
		return byTable(func(code byte) int { return (int(code) - 128) << 8 })
	case encoding{tagPCM, 2}:
		return fromInt16
	case encoding{tagPCM, 3}:
		return fromInt24
	case encoding{tagPCM, 4}:
		return fromInt32
	case encoding{tagFloat, 4}:
		return fromFloat32
	case encoding{tagFloat, 8}:
		return fromFloat64
	case encoding{tagALaw, 1}:
		return byTable(expandALaw)
	case encoding{tagMuLaw, 1}:
		return byTable(expandMuLaw)
	}
	return nil
}

// byteSwapped makes a converter take big-endian samples. It changes raw.
func byteSwapped(convert converter, sampleBytes int) converter {
	return func(samples []float32, raw []byte) int {
		for sample := range slices.Chunk(raw, sampleBytes) {
			slices.Reverse(sample)
		}
		return convert(samples, raw)
	}
}

func fromInt16(samples []float32, raw []byte) int {
	simd.FromInt16(samples, raw[:2*len(samples)], 1.0/(1<<15))
	return 0
}

func fromInt24(samples []float32, raw []byte) int {
	for i := range samples {
		b := raw[3*i : 3*i+3 : 3*i+3]
		samples[i] = float32(int32(b[0])<<8|int32(b[1])<<16|int32(b[2])<<24) * (1.0 / (1 << 31))
	}
	return 0
}

func fromInt32(samples []float32, raw []byte) int {
	for i := range samples {
		samples[i] = float32(int32(binary.LittleEndian.Uint32(raw[4*i:]))) * (1.0 / (1 << 31))
	}
	return 0
}

func fromFloat32(samples []float32, raw []byte) int {
	for i := range samples {
		samples[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
	}
	return silenceInvalid(samples)
}

func fromFloat64(samples []float32, raw []byte) int {
	for i := range samples {
		samples[i] = float32(math.Float64frombits(binary.LittleEndian.Uint64(raw[8*i:])))
	}
	return silenceInvalid(samples)
}

// silenceInvalid zeroes and counts NaN, infinite and absurd samples. It also
// zeroes those so faint that arithmetic on them would be slow (denormals).
func silenceInvalid(samples []float32) (invalid int) {
	const faintest = 1e-15
	for i, sample := range samples {
		switch size := math.Abs(float64(sample)); {
		case size < faintest:
			samples[i] = 0
		case size <= loudestFloat:
		default:
			samples[i] = 0
			invalid++
		}
	}
	return invalid
}

// byTable converts an 8-bit encoding, given each code's 16-bit value.
func byTable(expand func(code byte) int) converter {
	var table [256]float32
	for code := range table {
		table[code] = float32(expand(byte(code))) / (1 << 15)
	}
	return func(samples []float32, raw []byte) int {
		for i := range samples {
			samples[i] = table[raw[i]]
		}
		return 0
	}
}

// expandALaw follows ITU-T G.711: a sign, three bits of exponent and four of
// mantissa, with every other bit inverted.
func expandALaw(code byte) int {
	code ^= 0x55
	size := int(code&0x0f)<<4 + 8
	if exponent := code >> 4 & 7; exponent > 0 {
		size = (size + 0x100) << (exponent - 1)
	}
	if code&0x80 == 0 {
		return -size
	}
	return size
}

// expandMuLaw follows ITU-T G.711: the same fields, biased and all inverted.
func expandMuLaw(code byte) int {
	const bias = 0x84
	code = ^code
	size := (int(code&0x0f)<<3+bias)<<(code>>4&7) - bias
	if code&0x80 != 0 {
		return -size
	}
	return size
}
