package decode

import "bytes"

const sniffBytes = 256

// container is what the first bytes say about a file that is left to ffmpeg.
type container struct {
	name    string // empty if unknown
	streams bool   // ffmpeg decodes it alike from a pipe and from a file
	// delayFrames is the usual encoder's delay, for a file that does not record
	// its own. ffmpeg removes only a delay that is recorded.
	delayFrames int
}

func identify(head []byte) container {
	for _, known := range []struct {
		offset int
		magic  string
		container
	}{
		{0, "OggS", container{name: "Ogg", streams: true}},
		{0, "FORM", container{name: "AIFF"}},
		{0, ".snd", container{name: "AU", streams: true}},
		{0, "RIFX", container{name: "big-endian WAV", streams: true}},
		{0, "riff", container{name: "Wave64"}},
		{0, "caff", container{name: "CAF"}},
		{0, "wvpk", container{name: "WavPack"}},
		{0, "\x1a\x45\xdf\xa3", container{name: "Matroska or WebM", streams: true}},
		{0, "\x30\x26\xb2\x75", container{name: "WMA"}},
		{0, "\x0b\x77", container{name: "AC-3", streams: true, delayFrames: 256}},
		{4, "ftyp", container{name: "M4A or MP4"}},
	} {
		if len(head) > known.offset && bytes.HasPrefix(head[known.offset:], []byte(known.magic)) {
			return known.container
		}
	}
	if len(head) >= 4 && head[0] == 0xff && head[1]&0xe0 == 0xe0 {
		return identifyMPEG(head)
	}
	return container{}
}

// identifyMPEG goes by the layer in the first frame's header.
func identifyMPEG(head []byte) container {
	switch head[1] >> 1 & 3 {
	case 0:
		return container{name: "AAC", streams: true, delayFrames: 1024}
	case 1:
		mp3 := container{name: "MP3", streams: true}
		// The delay is recorded in a first frame that holds no sound.
		if !bytes.Contains(head, []byte("Xing")) && !bytes.Contains(head, []byte("Info")) {
			mp3.delayFrames = 576 + 529 // LAME's and the decoder's
		}
		return mp3
	default:
		return container{name: "MP2", streams: true, delayFrames: 481}
	}
}
