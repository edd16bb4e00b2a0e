// Package midi joins a run to MIDI ports: notes come in from a kit, and notes
// and a clock go out.
//
// Each port is served by a child process, a second copy of the program. A MIDI
// system that hangs or crashes then costs only that port, the model and the
// screen never delay a message, and the child ends its notes and stops its clock
// however the parent dies.
package midi

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
)

// Virtual is the choice of a port of our own, for other programs to connect to.
const Virtual = "virtual"

// transit is the usual time that a note takes between a port and an instrument:
// 1 ms on a MIDI cable, and about as long in a USB frame or a small JACK period.
const transit = 1500 * time.Microsecond

// The messages of MIDI 1.0 that are used. The low half of a note's status is its channel.
const (
	noteOff     = 0x80
	noteOn      = 0x90
	clockPulse  = 0xf8
	clockStart  = 0xfa
	clockStop   = 0xfc
	channelBits = 0x0f
)

// Role is what a port is for, and the name under which other programs see it.
type Role string

// The roles. Out can carry the clock too.
const (
	In    Role = ownPrefix + "-in"
	Out   Role = ownPrefix + "-out"
	Clock Role = ownPrefix + "-clock"

	ownPrefix = "livetap"
)

// Info describes a port of another program or a device.
type Info struct {
	Name   string
	System string
	Input  bool // it sends, so that we can listen to it

	number int // in its system
}

// choose finds the port whose name is choice or else has it as a part, in any
// case. A device that several systems list is taken from the first.
func choose(choice string, ports []Info) (Info, error) {
	part := strings.ToLower(choice)
	if !strings.Contains(part, ownPrefix) {
		ports = keep(ports, func(p Info) bool { return !strings.HasPrefix(p.Name, ownPrefix+"-") })
	}
	found := keep(ports, func(p Info) bool { return strings.EqualFold(p.Name, choice) })
	if len(found) > 0 {
		return found[0], nil
	}
	found = keep(ports, func(p Info) bool { return strings.Contains(strings.ToLower(p.Name), part) })
	switch first := keep(found, func(p Info) bool { return p.System == found[0].System }); {
	case len(first) == 1:
		return first[0], nil
	case len(first) > 1:
		return Info{}, fmt.Errorf("%q fits several MIDI ports: choose %s", choice, quoted(first))
	case len(ports) == 0:
		return Info{}, fmt.Errorf("there is no MIDI port %q, nor any other: plug the device in, or choose %q for a port of livetap's own", choice, Virtual)
	}
	return Info{}, fmt.Errorf("there is no MIDI port %q: choose %s, or %q for a port of livetap's own", choice, quoted(ports), Virtual)
}

func keep(ports []Info, wanted func(Info) bool) []Info {
	return slices.DeleteFunc(slices.Clone(ports), func(p Info) bool { return !wanted(p) })
}

func quoted(ports []Info) string {
	names := make([]string, len(ports))
	for i, port := range ports {
		names[i] = fmt.Sprintf("%q", port.Name)
	}
	return strings.Join(names, " or ")
}

// Note is a note-on.
type Note struct {
	At                     time.Time
	Channel, Key, Velocity uint8
}

// cue is what passes between parent and child.
type cue struct {
	kind  cueKind
	count uint8 // of a beat
	Note        // only its At, unless it is a note
}

type cueKind uint8

const (
	cueNote    cueKind = iota
	cueBeat            // one is coming
	cueHit             // the drummer is playing
	cueRestart         // the player has corrected the beat
)

type packedCue [13]byte

// write sends the time as the wall clock would read it now, since that is the
// only clock that two processes share. A step of it spoils only a cue in flight.
func (c cue) write(to io.Writer, packed *packedCue) error {
	now := time.Now()
	*packed = packedCue{byte(c.kind), c.count, c.Channel, c.Key, c.Velocity}
	binary.BigEndian.PutUint64(packed[5:], uint64(now.UnixNano()+int64(c.At.Sub(now))))
	_, err := to.Write(packed[:])
	return err
}

// readCues hands on each cue, until the pipe ends.
func readCues(from io.Reader, take func(cue)) {
	for packed := new(packedCue); ; {
		if _, err := io.ReadFull(from, packed[:]); err != nil {
			return
		}
		now := time.Now()
		at := now.Add(time.Duration(int64(binary.BigEndian.Uint64(packed[5:])) - now.UnixNano()))
		take(cue{cueKind(packed[0]), packed[1], Note{at, packed[2], packed[3], packed[4]}})
	}
}

// offer queues a value if there is room.
func offer[T any](queue chan<- T, value T) {
	select {
	case queue <- value:
	default:
	}
}
