//go:build linux

package bench

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/internal/synth"
	"github.com/livetap/livetap/internal/testtools"
	"github.com/livetap/livetap/session"
)

const (
	takeSeconds = 40
	learning    = 5 * time.Second
	hitWindow   = 50 * time.Millisecond
)

// rockBeat has eighth notes at 120 BPM, and a tempo that rises by a share over the take.
func rockBeat(rise float64) (score synth.Score) {
	for at, eighth := 0.0, 0; at < takeSeconds; at, eighth = at+0.25/(1+rise*at/takeSeconds), eighth+1 {
		score.Notes = append(score.Notes, synth.Note{At: at, Key: 42, Velocity: 0.6})
		if key := [8]uint8{36, 0, 38, 0, 36, 36, 38, 0}[eighth%8]; key != 0 {
			score.Notes = append(score.Notes, synth.Note{At: at, Key: key, Velocity: 0.85})
		}
	}
	return score
}

func BenchmarkMIDINotes(b *testing.B) {
	score := synth.Groove(rand.New(rand.NewPCG(1, 1)), takeSeconds)
	t := playKit(b, "MIDI notes", score)
	path := newRoom(b).path("take.mid")
	must(b, os.WriteFile(path, smf.Encode(120, []smf.Track{{Notes: notesOf(score)}}), 0o600))
	out, err := newRoom(b).command(livetap(b), "predict", path).Output()
	must(b, err)
	log, err := session.ReadLog(bytes.NewReader(out), path)
	must(b, err)
	f := func(strokes, notes []time.Duration) float64 {
		return session.Span{From: strokes[0] + learning, To: strokes[len(strokes)-1]}.Match(strokes, notes, hitWindow).F()
	}
	var strokes []time.Duration
	for _, note := range notesOf(score) {
		strokes = append(strokes, note.At)
	}
	live, offline := f(merged(t.strokes), merged(t.notes)), f(merged(strokes), log.Times(session.Tap))
	report(b, "MIDI notes: F within 50 ms", "within 0.01, at most 0.03", "%.3f, and predict %.3f", live, offline)
	if live < offline-0.03 {
		b.Error("the notes fall short of predict's taps")
	}
}

func BenchmarkMIDITiming(b *testing.B) {
	t := playKit(b, "MIDI timing", rockBeat(0))
	reportDistance(b, "MIDI note to stroke", t.strokes, merged(t.notes), 2*time.Millisecond, 8*time.Millisecond)
}

func BenchmarkMIDIClock(b *testing.B) {
	t := playKit(b, "MIDI clock", rockBeat(0.08))
	reportDistance(b, "MIDI clock to beat", everyNth(merged(t.strokes), 2), t.beats, 5*time.Millisecond, 15*time.Millisecond)
}

func reportDistance(b *testing.B, figure string, truth, got []time.Duration, goal, most time.Duration) {
	var distances, offsets []time.Duration
	for _, at := range (session.Span{From: truth[0] + learning, To: truth[len(truth)-1]}).Of(got) {
		nearest := time.Hour
		for _, other := range truth {
			if (at - other).Abs() < nearest.Abs() {
				nearest = at - other
			}
		}
		distances, offsets = append(distances, nearest.Abs()), append(offsets, nearest)
	}
	if len(distances) < takeSeconds {
		b.Fatalf("%s: only %d came", figure, len(distances))
	}
	report(b, figure, fmt.Sprintf("%v, at most %v", goal, most), "median %.1f ms, 95%% %.1f ms, %+.1f ms late; %d in all",
		milliseconds(median(distances)), milliseconds(quantile(distances, 0.95)), milliseconds(median(offsets)), len(distances))
	if median(distances) > most {
		b.Errorf("%s is over %v", figure, most)
	}
}

func everyNth(times []time.Duration, n int) (picked []time.Duration) {
	for i := 0; i < len(times); i += n {
		picked = append(picked, times[i])
	}
	return picked
}

// merged makes one hit of each chord.
func merged(times []time.Duration) (hits []time.Duration) {
	for _, at := range times {
		if len(hits) == 0 || at-hits[len(hits)-1] >= hitWindow {
			hits = append(hits, at)
		}
	}
	return hits
}

func notesOf(score synth.Score) (notes []smf.Note) {
	for _, note := range score.Notes {
		at := time.Duration(note.At * float64(time.Second))
		notes = append(notes, smf.Note{At: at, Channel: smf.DrumChannel, Key: note.Key, Velocity: uint8(1 + 126*note.Velocity)})
	}
	return notes
}

// trace is what a kit sent and a synthesiser got, on their own clock. Its beats
// are every 24th pulse from a Start.
type trace struct{ strokes, notes, beats []time.Duration }

// playKit plays a score into livetap through a JACK server with periods of 2.7 ms.
// The server waits for late clients, or a busy computer would lose and double messages.
func playKit(b *testing.B, figure string, score synth.Score) (t trace) {
	require(b, figure, "jackd", "jack_wait")
	python, r := testtools.RequirePython(b, "rtmidi"), newRoom(b)
	server := r.command("jackd", strings.Fields("--no-realtime --sync -d dummy -r 48000 -p 128")...)
	server.Cancel = func() error { return server.Process.Signal(syscall.SIGTERM) }
	must(b, server.Start())
	defer func() { _ = server.Cancel(); _ = server.Wait(); testtools.ReleaseJACK(r.jackName()) }()
	must(b, r.command("jack_wait", "--wait", "--timeout", "10").Run())

	var schedule bytes.Buffer
	for _, note := range notesOf(score) {
		fmt.Fprintln(&schedule, note.At.Seconds(), 0x90|note.Channel, note.Key, note.Velocity)
	}
	kit := r.command(python, "../../testdata/kit.py")
	kit.Stdin = &schedule
	out, err := kit.StdoutPipe()
	must(b, err)
	must(b, kit.Start())
	lines := bufio.NewScanner(out)
	lines.Scan() // it is ready

	listen := r.command(livetap(b), strings.Fields("listen --headless --no-log --midi-in kit --midi-out synth --midi-clock synth")...)
	must(b, listen.Start())
	time.Sleep(2 * time.Second)
	must(b, kit.Process.Signal(syscall.SIGUSR1))
	time.AfterFunc((takeSeconds+1)*time.Second, func() { _ = kit.Process.Signal(syscall.SIGTERM) })
	for pulses := 0; lines.Scan(); {
		var seconds float64
		var way string
		var status int
		_, err := fmt.Sscan(lines.Text(), &seconds, &way, &status)
		must(b, err)
		switch at := time.Duration(seconds * float64(time.Second)); {
		case way == "sent":
			t.strokes = append(t.strokes, at)
		case status == 0x90|smf.DrumChannel:
			t.notes = append(t.notes, at)
		case status == 0xfa:
			pulses = 0
		case status == 0xf8:
			if pulses++; pulses%24 == 1 {
				t.beats = append(t.beats, at)
			}
		}
	}
	must(b, kit.Wait())
	must(b, listen.Process.Signal(syscall.SIGTERM))
	must(b, listen.Wait())
	report(b, figure+": share of a core", "under 8%", "%.1f%%", 100*ratio(cpuTime(listen), (takeSeconds+3)*time.Second))
	return t
}
