package decode

import (
	"os/exec"
	"regexp"
	"strconv"
)

// These find their parts in ffmpeg's "framecrc" listing of packets.
var (
	listedCodec  = regexp.MustCompile(`(?m)^#codec_id 0: (\w+)`)
	listedRate   = regexp.MustCompile(`(?m)^#sample_rate 0: (\d+)`)
	listedUnits  = regexp.MustCompile(`(?m)^#tb 0: 1/([1-9]\d*)`) // a second's
	listedPacket = regexp.MustCompile(`(?m)^0, *-?\d+, *(-?\d+),`)
	// Side data of ten bytes tells the decoder how many frames to skip.
	listedSkip = regexp.MustCompile(`S=\d.*, +10\b`)
)

// mp4Delay is what ffmpeg will leave of the encoder's delay. An MP4 may record
// that in an edit list, in a tag or not at all, and ffmpeg honours only some of
// those, so it is asked what it makes of the first packet.
func mp4Delay(program string, inputArgs []string) (frames int, recorded bool) {
	// A file that cannot be listed cannot be decoded, and is refused then.
	listing, _ := exec.Command(program, append(inputArgs, "-c", "copy", "-copyts", "-frames:a", "1", "-f", "framecrc", "pipe:1")...).Output()
	find := func(pattern *regexp.Regexp) string {
		if match := pattern.FindSubmatch(listing); match != nil {
			return string(match[1])
		}
		return ""
	}
	number := func(pattern *regexp.Regexp) int {
		n, _ := strconv.Atoi(find(pattern)) // zero if it is missing
		return n
	}
	if listedSkip.Match(listing) {
		return 0, true
	}
	if start, units := number(listedPacket), number(listedUnits); start < 0 && units > 0 {
		return -start * number(listedRate) / units, true
	}
	return map[string]int{"aac": aacDelay, "ac3": ac3Delay, "eac3": ac3Delay, "mp2": mp2Delay, "mp3": mp3Delay}[find(listedCodec)], false
}
