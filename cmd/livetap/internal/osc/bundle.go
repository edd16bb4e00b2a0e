package osc

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/livetap/livetap/session"
)

// addresses holds the kinds of event that are sent.
var addresses = map[session.Kind]string{
	session.Tap:  "/livetap/tap",
	session.Rest: "/livetap/rest",
	session.Beat: "/livetap/beat",
}

// cue is one announcement on its way out.
type cue struct {
	kind       session.Kind
	confidence float32
	soundsAt   time.Time
}

// appendBundle encodes c, sent at now, as an OSC 1.0 bundle of one message.
// The wait repeats the time tag for receivers that ignore tags, such as Pure
// Data, or whose clock differs from ours.
func appendBundle(packet []byte, c cue, now time.Time) []byte {
	packet = appendString(packet, "#bundle")
	packet = binary.BigEndian.AppendUint64(packet, timeTag(c.soundsAt))
	sizeAt := len(packet)
	packet = appendString(append(packet, 0, 0, 0, 0), addresses[c.kind])
	waitSeconds := float32(max(0, c.soundsAt.Sub(now).Seconds()))
	if c.kind == session.Tap {
		packet = appendFloat(appendFloat(appendString(packet, ",ff"), waitSeconds), c.confidence)
	} else {
		packet = appendFloat(appendString(packet, ",f"), waitSeconds)
	}
	binary.BigEndian.PutUint32(packet[sizeAt:], uint32(len(packet)-sizeAt-4))
	return packet
}

// timeTag is t in NTP's 32.32 fixed point, which starts in 1900 and wraps in 2036.
func timeTag(t time.Time) uint64 {
	const secondsFrom1900To1970 = 2208988800
	return uint64(t.Unix()+secondsFrom1900To1970)<<32 | uint64(t.Nanosecond())<<32/1e9
}

// appendString ends text with one to four zeros, up to a multiple of four bytes.
func appendString(packet []byte, text string) []byte {
	return append(append(packet, text...), "\x00\x00\x00\x00"[len(text)%4:]...)
}

func appendFloat(packet []byte, value float32) []byte {
	return binary.BigEndian.AppendUint32(packet, math.Float32bits(value))
}
