package onset_test

import (
	"encoding/binary"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/internal/testtools"
	"github.com/livetap/livetap/onset"
)

const soundFont = "/usr/share/sounds/sf2/FluidR3_GM.sf2" // Debian's fluid-soundfont-gm

// made runs a program that writes the WAV file out.wav, and returns its sound with a peak of a half.
func made(t *testing.T, program string, arguments ...string) []float32 {
	t.Helper()
	testtools.Require(t, program, "sox")
	folder := t.TempDir()
	maker := exec.Command(program, arguments...)
	maker.Dir = folder
	if said, err := maker.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", program, err, said)
	}
	raw, err := exec.Command("sox", "-R", filepath.Join(folder, "out.wav"), "-t", "f32", "-L", "-c1", "-r48000", "-", "gain", "-n", "-6").Output()
	sound := make([]float32, len(raw)/4)
	if _, failed := binary.Decode(raw, binary.LittleEndian, sound); err != nil || failed != nil {
		t.Fatal(err, failed)
	}
	return digitised(sound)
}

func played(t *testing.T, track smf.Track) []float32 {
	t.Helper()
	testtools.RequireFile(t, soundFont)
	path := filepath.Join(t.TempDir(), "in.mid")
	if err := os.WriteFile(path, smf.Encode(120, []smf.Track{track}), 0o600); err != nil {
		t.Fatal(err)
	}
	return made(t, "fluidsynth", "-niq", "-R0", "-C0", "-F", "out.wav", soundFont, path)
}

func speech(t *testing.T) []float32 {
	t.Helper()
	return made(t, "espeak-ng", "-v", "en-gb-scotland", "-w", "out.wav",
		"Take it from the top, and keep the kick drum tight. Peter, pick up the sticks. Stop, stop! That cymbal stand is about to tip over.")
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// A stream's first sound has nothing to be compared with, and its "t" can pass for a hi-hat.
func TestSpeechIsNoHit(t *testing.T) {
	sound := speech(t)
	if hits := sure(detect(t, usualRate, sound)); len(hits) > 1 {
		t.Errorf("%d hits in speech: %v", len(hits), hits)
	}
	d := newDetector(t, usualRate)
	d.HearAll(true)
	if hits := d.Process(sound, nil); len(hits) < 25 {
		t.Errorf("only %d sudden sounds in speech", len(hits))
	}
}

func TestDrumsAreHeardThroughSpeech(t *testing.T) {
	sound, times := groove(usualRate)
	strike(sound, speech(t), usualRate, 0.15, 0.6)
	expectHits(t, sure(detect(t, usualRate, sound)), times, 5*time.Millisecond)
}

func TestPianoIsHeardOnlyWithAll(t *testing.T) {
	var track smf.Track
	times := pulse(16, 0.4013)
	for i, at := range times {
		for _, key := range []uint8{48, 55, 60, 64} {
			key += []uint8{0, 5, 7, 2}[i%4]
			track.Others = append(track.Others, smf.Message{At: seconds(at), Bytes: []byte{0x90, key, 90}}, smf.Message{At: seconds(at + 0.35), Bytes: []byte{0x90, key, 0}})
		}
	}
	sound := played(t, track)
	if hits := detect(t, usualRate, sound); len(hits) > 1 {
		t.Errorf("%d of the chords pass for drums", len(hits))
	}
	d := newDetector(t, usualRate)
	d.HearAll(true)
	expectHits(t, d.Process(sound, nil), times, 15*time.Millisecond)
}

func TestOpenHiHatIsOneHit(t *testing.T) {
	for _, velocity := range []uint8{60, 100, 127} {
		track := smf.Track{Notes: []smf.Note{{At: seconds(0.5), Channel: smf.DrumChannel, Key: 46, Velocity: velocity}}, Markers: []smf.Marker{{At: seconds(4)}}}
		expectHits(t, detect(t, usualRate, played(t, track)), []float64{0.5}, 10*time.Millisecond)
	}
}

// A player taps along on a key whose thump is 10 dB below the drums.
func TestKeyThumpIsNoHit(t *testing.T) {
	rattle, thud := hiss(800, 6000, 0.004), hiss(150, 700, 0.012)
	thump := voice{0.1, func(t float64) float64 { return rattle(t) + 0.5*thud(t) }}.render(usualRate)
	thump = scaled(thump, decibels(-10)/slices.Max(thump), 0)
	for name, early := range map[string]float64{"before the strokes": 0.06, "with the strokes": 0} {
		t.Run(name, func(t *testing.T) {
			sound, times := groove(usualRate)
			d, random, fed := newDetector(t, usualRate), rand.New(rand.NewPCG(1, 1)), 0
			var presses []float64
			for i := 2; i < len(times); i += 2 {
				presses = append(presses, times[i]-early*(1+0.2*random.NormFloat64()))
			}
			strike(sound, thump, usualRate, 1, presses...)
			var hits []onset.Hit
			for _, at := range presses {
				upTo := int(at * usualRate)
				hits, fed = d.Process(sound[fed:upTo], hits), upTo
				d.HearKey(seconds(at))
			}
			expectHits(t, d.Process(sound[fed:], hits), times, 5*time.Millisecond)
		})
	}
}
