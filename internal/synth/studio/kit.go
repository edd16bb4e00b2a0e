package studio

import (
	"math"
	"slices"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/internal/synth"
)

// piece is a kind of instrument in a kit.
type piece struct {
	keys    []uint8 // that play it, and that are sampled for it
	timbres []func(dice) timbre
	seconds float64 // that it may ring
	lowDB   float64 // its loudest stroke lies between these, against the loudest of a kit
	highDB  float64
	hat     bool // cut short by the next stroke on the hi-hat
}

type timbres = []func(dice) timbre

var pieces = [...]piece{
	{[]uint8{36, 35}, timbres{dice.kick}, 1, -10, 0, false},
	{[]uint8{38, 40}, timbres{dice.snare, dice.snare, dice.snare, dice.snare, dice.brush, dice.machineSnare}, 1, -7, 0, false},
	{[]uint8{37, 39}, timbres{dice.block, dice.clap, dice.knock}, 0.5, -14, -1, false},
	{[]uint8{41, 43, 45, 47, 48, 50, 58}, timbres{dice.tom}, 1.5, -9, 0, false},
	{[]uint8{42, 22}, timbres{dice.closedHat, dice.closedHat, dice.closedHat, dice.machineHat}, 0.6, -32, -3, true},
	{[]uint8{44}, timbres{dice.closedHat}, 0.6, -32, -6, true},
	{[]uint8{46, 26}, timbres{dice.openHat}, 3, -27, -3, true},
	{[]uint8{51, 53, 59}, timbres{dice.ride}, 3, -30, -5, false},
	{[]uint8{49, 52, 55, 57}, timbres{dice.crash}, 3, -20, -2, false},
	{[]uint8{54, 69, 70, 80, 81}, timbres{dice.closedHat}, 1, -20, -5, false},
	handDrums: {[]uint8{56, 60, 61, 62, 63, 64, 65, 66, 67, 68, 75, 76, 77, 85, 86, 87}, timbres{dice.block, dice.knock}, 1, -14, 0, false},
	clicks:    {nil, timbres{dice.beep, dice.beep, dice.beep, dice.beep, dice.beep, dice.beep, dice.block, dice.block, dice.knock, dice.clap, dice.machineSnare}, 0, 0, 0, false},
}

const (
	handDrums, clicks = 10, 11
	// makes is how many instruments there are of each piece.
	makes = 800
)

// kitPrograms are the kits of General MIDI and Roland GS whose keys have the usual meaning.
var kitPrograms = []uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 24, 25, 32, 33, 34, 35, 36, 40, 41, 42}

func pieceOf(key uint8) int {
	if i := slices.IndexFunc(pieces[:], func(p piece) bool { return slices.Contains(p.keys, key) }); i >= 0 {
		return i
	}
	return handDrums
}

// instrument is a soft and a loud stroke, which both begin after lead seconds.
type instrument struct {
	strokes [2]sound
	lead    float64
}

func (s *Studio) sampleKits(font string) error {
	var notes []sample
	for _, program := range kitPrograms {
		for i, p := range pieces {
			for _, key := range p.keys {
				if key >= 35 && key != 58 && (i < handDrums-1 || program == 0) { // the others are no drums in a font
					notes = append(notes, sample{smf.DrumChannel, 0, program, key, 45, p.seconds}, sample{smf.DrumChannel, 0, program, key, 115, p.seconds})
				}
			}
		}
	}
	sounds, err := sampleFont(font, notes)
	for i := 0; i < len(sounds); i += 2 {
		found, known := [2]sound(sounds[i:]), &s.sampled[pieceOf(notes[i].key)]
		swells := found[1].reaches(-10) > samples(0.04) // as a swirl or a reversed cymbal does
		if found[0] != nil && found[1] != nil && !swells && !slices.ContainsFunc(*known, func(k [2]sound) bool { return k[1].resembles(found[1]) }) {
			*known = append(*known, found)
		}
	}
	return err
}

// resembles finds the samples that several programs of a font share.
func (s sound) resembles(other sound) bool {
	return math.Abs(s.seconds()-other.seconds()) < 0.01 && math.Abs(s.rms()/other.rms()-1) < 0.01
}

// instrument is the same whenever it is asked for.
func (s *Studio) instrument(piece, number int) *instrument {
	if s.instruments[piece][number] == nil {
		d := newDice(uint64(number), uint64(100+piece))
		made := &instrument{strokes: s.strokes(d, piece)}
		if piece != clicks {
			s.rebuild(d, made, piece)
		}
		made.lead = float64(made.strokes[1].reaches(-20)) / rateHz
		s.instruments[piece][number] = made
	}
	return s.instruments[piece][number]
}

// strokes draws a retuned sample or a synthetic sound.
func (s *Studio) strokes(d dice, piece int) (strokes [2]sound) {
	if len(s.sampled[piece]) == 0 || d.Chance(0.4) {
		recipe := pick(d, pieces[piece].timbres)(d)
		return [2]sound{recipe.render(d), recipe.render(d)}
	}
	speed := math.Exp(0.17 * d.NormFloat64())
	for i, stroke := range pick(d, s.sampled[piece]) {
		strokes[i] = make(sound, int(float64(len(stroke))/speed))
		strokes[i].play(0, stroke, ringing(1, speed))
	}
	return strokes
}

// rebuild makes many instruments of few samples: layered, damped, rattling, and under another microphone.
func (s *Studio) rebuild(d dice, made *instrument, piece int) {
	seed, layer := d.Uint64(), s.strokes(d, piece)
	for i, stroke := range made.strokes {
		same := newDice(seed, 0)
		if same.Chance(0.3) {
			stroke.play(float64(stroke.reaches(-20)-layer[i].reaches(-20))/rateHz, layer[i], ringing(same.gain(-12, 3), 1))
		}
		if same.Chance(0.3) {
			damped := make(sound, len(stroke))
			damped.play(0, stroke, touch{1, 1, 0.01, stroke.seconds() * same.Scale(0.05, 0.5)})
			stroke = damped[:len(damped):len(damped)]
			stroke.fade()
		}
		if drum.OfNote(pieces[piece].keys[0]) != drum.Cymbal && same.Chance(0.35) {
			stroke.play(0.002, same.buzz().render(d), ringing(same.gain(-50, -22), 1))
		}
		if same.Chance(0.4) {
			stroke.reflect(same, same.Scale(0.003, 0.04), same.gain(-12, 4))
		}
		stroke.colour(same, 80, 1000, 6)
		stroke.colour(same, 1000, 10000, 6)
		if i == 0 && same.Chance(0.5) { // a soft stroke is duller
			stroke.filter(same.Scale(1000, 6000), 2, 1, 0.8, same.gain(-12, -2))
		}
		if same.Chance(0.15) {
			stroke.overdrive(same.Scale(1, 5))
		}
		stroke.normalise(1)
		made.strokes[i] = stroke
	}
}

// drummer plays the notes on a random kit. Notes that all have the key of a click are a metronome, claps or knocks.
func (s *Studio) drummer(d dice, track sound, notes []synth.Note) {
	type choice struct {
		*instrument
		gain float64
	}
	var kit [128]choice
	dynamics, detuning, preEcho := min(2, d.Between(0.9, 3)), max(0, d.Between(-0.01, 0.015)), d.Chance(0.15)
	backwards := d.Chance(0.5)
	solo := !slices.ContainsFunc(notes, func(n synth.Note) bool { return n.Key != notes[0].Key })
	for i, note := range notes {
		piece, t := pieceOf(note.Key), ringing(1, 1)
		if solo && piece == handDrums {
			piece = clicks
		}
		chosen := &kit[note.Key]
		if chosen.instrument == nil {
			*chosen = choice{s.instrument(piece, d.IntN(makes)), d.gain(pieces[piece].lowDB, pieces[piece].highDB)}
		}
		t.gain = chosen.gain * math.Pow(float64(note.Velocity), dynamics)
		if note.Drum() != drum.Cymbal && piece != clicks {
			t.speed += detuning * d.NormFloat64()
		}
		if pieces[piece].hat {
			if next := slices.IndexFunc(notes[i+1:], func(n synth.Note) bool { return pieces[pieceOf(n.Key)].hat }); next >= 0 {
				t.held, t.release = notes[i+1+next].At-note.At+chosen.lead, d.Scale(0.005, 0.06)
			}
		}
		stroke := chosen.strokes[0]
		if float64(note.Velocity) > d.Between(0.35, 0.8) {
			stroke = chosen.strokes[1]
		}
		track.play(note.At-chosen.lead, stroke, t)
		if preEcho { // lossy codecs put a trace of a stroke before it
			smear := slices.Clone(stroke[:min(len(stroke), samples(d.Between(0.003, 0.02)))])
			if backwards {
				slices.Reverse(smear)
			}
			track.play(note.At-chosen.lead-smear.seconds(), smear, ringing(t.gain*d.gain(-50, -28), 1))
		}
	}
	if len(notes) > 0 && !solo && d.Chance(0.5) {
		creak, gain := d.creak().render(d), d.gain(-62, -36)
		for range d.IntN(10) {
			track.play(d.Between(notes[0].At+1, track.seconds()+1), creak, ringing(gain*d.gain(-3, 3), 1))
		}
	}
}
