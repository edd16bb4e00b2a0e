// Package studio records scores: on random kits, in random rooms, beside a band or among people.
package studio

import (
	"errors"
	"flag"
	"math"
	"path/filepath"
	"slices"

	"github.com/livetap/livetap/internal/synth"
)

// Material is the public sound that a Studio draws on. With none it has only its own synthesis, and no speech.
type Material struct {
	Fonts  []string // General MIDI sound fonts, played by fluidsynth
	Voices string   // a folder of speech in FLAC, read by sox; espeak-ng adds to it
}

// Flags lets a generator's user name the material.
func (m *Material) Flags(flags *flag.FlagSet) {
	flags.StringVar(&m.Voices, "voices", "", "`folder` of recorded speech")
	flags.Func("fonts", "sound fonts, as a `list` like PATH", func(list string) error {
		m.Fonts = filepath.SplitList(list)
		return nil
	})
}

// Studio makes recordings. It is not safe for concurrent use.
type Studio struct {
	sampled     [len(pieces)][][2]sound // soft and loud
	instruments [len(pieces)][makes]*instrument
	players     [len(sections)][]pitched
	effects     []sound
	voices      []sound
}

// New samples the material.
func New(material Material) (*Studio, error) {
	s := &Studio{}
	for _, font := range material.Fonts {
		if err := errors.Join(s.sampleKits(font), s.sampleBand(font), s.sampleEffects(font)); err != nil {
			return nil, err
		}
	}
	if material.Voices != "" {
		if err := s.readVoices(material.Voices); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// Scene is what goes on beside the drummer.
type Scene struct {
	Seconds     float64
	Band, Crowd bool
	// ToneHz, unless zero, is the pitch of soft bursts like livetap's own click.
	ToneHz float64
	// Thumps are the times at which a player's key sounds beside the microphone.
	Thumps []float64
	// Pad makes that a pad or a desk, which sounds much like a drum.
	Pad bool
}

// Recording is mono, with full scale at ±1.
type Recording struct {
	Sound  []float32
	RateHz int
	// Sudden is when the band's notes and other abrupt sounds begin, in seconds and in order.
	Sudden []float64
}

// Record returns the same recording for the same seed. The score may be empty.
func (s *Studio) Record(seed uint64, score synth.Score, scene Scene) Recording {
	d := newDice(seed, 1)
	track, others := make(sound, samples(scene.Seconds)), make(sound, samples(scene.Seconds))
	s.drummer(d, track, score.Notes)
	if d.Chance(0.6) {
		track.colour(d, 100, 8000, 6)
	}
	if d.Chance(0.25) { // so that the drums are not always the brightest thing in the room
		track.lowPass(d.Scale(6000, 14000), 1+d.IntN(4))
	}
	distant := d.Chance(0.3)
	if distant {
		track.reverberate(d, d.gain(-14, 7))
	} else if d.Chance(0.45) {
		track.reverberate(d, d.gain(-28, -5))
	}

	level, recording := 1.0, Recording{RateHz: rateHz}
	if len(score.Notes) > 0 {
		playing := track.from(samples(score.Notes[0].At))
		level = playing[:min(len(playing), samples(score.Seconds()-score.Notes[0].At+0.5))].rms()
	}
	join := func(gain float64) {
		if d.Chance(0.5) {
			others.reverberate(d, d.gain(-22, 3))
		}
		track.add(others, gain*level/others.rms())
		clear(others)
	}
	if scene.Band {
		recording.Sudden = s.band(d, others, score.Beats)
		join(d.gain(-3, 19))
	}
	if scene.Crowd {
		s.crowd(d, others)
		recording.Sudden = append(recording.Sudden, others.rises()...)
		join(d.gain(-28, -5))
	}
	slices.Sort(recording.Sudden)
	if len(scene.Thumps) > 0 {
		track.addThumps(d, scene.Thumps, scene.Pad)
	}
	if scene.ToneHz > 0 {
		track.addBursts(d, score.Notes, scene.ToneHz)
	}

	track.capture(d, distant, len(score.Notes) == 0)
	if d.Chance(0.1) {
		track, recording.RateHz = track.decimated(pick(d, []int{2, 2, 2, 4}))
	}
	track.digitise(d)
	recording.Sound = track
	return recording
}

func (s sound) decimated(factor int) (fewer sound, slowerHz int) {
	s.lowPass(0.5*rateHz/float64(factor), 2)
	for i := range len(s) / factor {
		s[i] = s[i*factor]
	}
	return s[:len(s)/factor], rateHz / factor
}

// addBursts adds a tone under a Gaussian envelope, which may ring on, near many strokes and now and then between them.
func (s sound) addBursts(d dice, notes []synth.Note, hz float64) {
	const sigma = 0.002
	burst, track := make(sound, samples(8*sigma)), make(sound, len(s))
	for i := range burst {
		t := float64(i)/rateHz - 4*sigma
		burst[i] = float32(math.Exp(-t*t/(2*sigma*sigma)) * math.Sin(2*math.Pi*hz*t))
	}
	accented, accents := make(sound, samples(0.12)), max(0, d.Between(-0.5, 0.5))
	for cycle := 0.0; cycle/hz < 0.1; cycle += 3 { // at 3 kHz, a whole number of samples
		accented.from(int(cycle/hz*rateHz+0.5)).add(burst, 0.4*math.Exp(-cycle/hz/0.012))
	}
	add := func(at float64) {
		if d.Chance(accents) {
			track.play(at, accented, ringing(1, 1))
		} else {
			track.play(at, burst, ringing(1, 1))
		}
	}
	share := d.Between(0.1, 0.8)
	for _, note := range notes {
		if d.Chance(share) {
			add(note.At - 4*sigma + 0.015*d.NormFloat64())
		}
	}
	for range int(2 * s.seconds()) {
		add(d.Between(0.03, s.seconds()))
	}
	if d.Chance(0.6) {
		track.reverberate(d, d.gain(-20, 0))
	}
	s.add(track, s.peak()*d.gain(-20, 18))
}
