package midi

import (
	"math"
	"slices"
	"time"
)

const (
	never = time.Duration(math.MaxInt64)
	// noteLength is shorter than the time between two hits.
	noteLength = 40 * time.Millisecond
	// staleAfter is how long after its moment a note is no longer worth playing.
	staleAfter = 50 * time.Millisecond
)

// play turns cues into messages, each sent at its moment, for as long as the
// cues last and the port is present. It leaves no note on and no clock running.
func play(cues <-chan cue, send func(message ...byte), present func() bool) {
	zero := time.Now()
	notes, clock := notes{send: send}, clock{send: send}
	defer notes.silence()
	defer clock.stop()
	alarm, looks := time.NewTimer(never), time.NewTicker(lookEvery)
	defer looks.Stop()
	for {
		select {
		case <-alarm.C:
		case <-looks.C:
			if !present() {
				return
			}
		case c, open := <-cues:
			switch at := c.At.Sub(zero) - transit; {
			case !open:
				return
			case c.kind == cueNote:
				notes.add(at, c.Note)
			case c.kind == cueBeat:
				clock.addBeat(at, int(c.count), time.Since(zero))
			case c.kind == cueHit:
				clock.addHit(at)
			case c.kind == cueRestart:
				clock.stop()
			}
		}
		now := time.Since(zero)
		alarm.Reset(min(clock.advance(now), notes.advance(now)) - time.Since(zero))
	}
}

// notes holds the notes to come, and those that sound.
type notes struct {
	send             func(message ...byte)
	coming, sounding []timedNote
}

type timedNote struct {
	due time.Duration // to start, or if it sounds to end
	Note
}

func (n *notes) add(at time.Duration, note Note) { n.coming = append(n.coming, timedNote{at, note}) }

// advance sends what is due, and returns when more will be.
func (n *notes) advance(now time.Duration) (next time.Duration) {
	n.end(func(note timedNote) bool { return note.due <= now })
	for ; len(n.coming) > 0 && n.coming[0].due <= now; n.coming = slices.Delete(n.coming, 0, 1) {
		if note := n.coming[0]; now-note.due <= staleAfter {
			n.end(func(other timedNote) bool { return other.Key == note.Key })
			n.send(noteOn|note.Channel, note.Key, note.Velocity)
			n.sounding = append(n.sounding, timedNote{now + noteLength, note.Note})
		}
	}
	next = never
	for _, queue := range [][]timedNote{n.coming, n.sounding} {
		if len(queue) > 0 {
			next = min(next, queue[0].due)
		}
	}
	return next
}

func (n *notes) silence() { n.end(func(timedNote) bool { return true }) }

func (n *notes) end(isOver func(timedNote) bool) {
	for _, note := range n.sounding {
		if isOver(note) {
			n.send(noteOff|note.Channel, note.Key, 0)
		}
	}
	n.sounding = slices.DeleteFunc(n.sounding, isOver)
}
