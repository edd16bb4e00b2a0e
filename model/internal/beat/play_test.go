package beat

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"
)

const (
	tick      = 6 * time.Millisecond
	hearDelay = 10 * time.Millisecond
	lookAhead = 225 * time.Millisecond
)

type stroke struct {
	at       float64 // seconds
	strength float32
	bands    [3]float32
}

// voices are the letters of a score. Any other character is a rest.
var voices = map[rune]stroke{
	'1': {}, // from a plain hit list
	'c': {strength: 0.9, bands: [3]float32{0.1, 0.9, 0.6}},
	'K': {strength: 0.9, bands: [3]float32{0.9, 0.3, 0.4}},
	'S': {strength: 0.9, bands: [3]float32{0.3, 0.9, 0.8}},
	'T': {strength: 0.7, bands: [3]float32{0.7, 0.6, 0.1}},
	'h': {strength: 0.2, bands: [3]float32{0.02, 0.08, 0.4}},
}

const rock = "KhShKKSh"

// drummer plays scores one after another.
type drummer struct {
	random  *rand.Rand
	jitter  float64 // seconds
	speedUp float64 // share a minute
	now     float64
	strokes []stroke
	beats   []float64
}

func newDrummer(seed uint64) *drummer {
	return &drummer{random: rand.New(rand.NewPCG(seed, 1)), jitter: 0.008, now: 0.5}
}

// play loops a score with perBeat letters to a beat, and stops at the first end of it after so many seconds.
func (d *drummer) play(score string, perBeat int, bpm, seconds float64) *drummer {
	for start, step := d.now, 0; d.now < start+seconds; {
		for _, letter := range score {
			if step%perBeat == 0 {
				d.beats = append(d.beats, d.now)
			}
			if s, sounds := voices[letter]; sounds {
				d.strike(s, d.now+d.jitter*d.random.NormFloat64())
			}
			d.now += 60 / bpm / float64(perBeat) / (1 + d.speedUp*(d.now-start)/60)
			step++
		}
	}
	return d
}

func (d *drummer) strike(s stroke, at float64) {
	s.at = at
	s.strength *= 0.9 + 0.2*d.random.Float32()
	for band := range s.bands {
		s.bands[band] *= 0.9 + 0.2*d.random.Float32()
	}
	d.strokes = append(d.strokes, s)
}

// scatter hits at random times, at least 50 ms apart.
func (d *drummer) scatter(letters string, perSecond, seconds float64) *drummer {
	for end := d.now + seconds; d.now < end; d.now += 0.05 + d.random.ExpFloat64()*(1/perSecond-0.05) {
		d.strike(voices[rune(letters[d.random.IntN(len(letters))])], d.now)
	}
	return d
}

func (d *drummer) rest(seconds float64) *drummer {
	d.now += seconds
	return d
}

// plain takes the sound out of a score.
func plain(score string) string {
	return strings.Map(func(letter rune) rune {
		if _, sounds := voices[letter]; sounds {
			return '1'
		}
		return letter
	}, score)
}

// take is what a consumer got: the pulse at every tick, and the beats that it announced ahead.
type take struct {
	pulses []Pulse
	beats  []float64
}

func (d *drummer) perform() take { return d.performTo(New(Hint{})) }

func (d *drummer) performTo(tracker *Tracker) (got take) {
	strokes := slices.SortedFunc(slices.Values(d.strokes), func(a, b stroke) int { return cmp.Compare(a.at, b.at) })
	announced := -time.Hour
	for now := time.Duration(0); now < duration(d.now); now += tick {
		for ; len(strokes) > 0 && duration(strokes[0].at)+hearDelay <= now; strokes = strokes[1:] {
			tracker.Hear(Hit{At: duration(strokes[0].at), Strength: strokes[0].strength, Bands: strokes[0].bands})
		}
		tracker.Advance(now)
		pulse := tracker.Pulse()
		got.pulses = append(got.pulses, pulse)
		if pulse.Period == 0 {
			continue
		}
		beat := now + lookAhead - (now+lookAhead+pulse.Period-pulse.Anchor)%pulse.Period
		if beat >= now+195*time.Millisecond && beat-announced > pulse.Period/2 {
			announced = beat
			got.beats = append(got.beats, beat.Seconds())
		}
	}
	return got
}

func (t take) between(from, to float64) []Pulse {
	return t.pulses[duration(from)/tick : min(len(t.pulses), int(duration(to)/tick))]
}

// share is that of the ticks between two times whose pulse passes the test.
func (t take) share(from, to float64, test func(Pulse) bool) float64 {
	pulses, passed := t.between(from, to), 0.0
	for _, pulse := range pulses {
		if test(pulse) {
			passed++
		}
	}
	return passed / float64(len(pulses))
}

// wait is the seconds from a time to the first pulse that passes the test.
func (t take) wait(from float64, test func(Pulse) bool) float64 {
	if ticks := slices.IndexFunc(t.pulses[duration(from)/tick:], test); ticks >= 0 {
		return float64(ticks) * tick.Seconds()
	}
	return math.Inf(1)
}

// trustChanges counts how often Trusted turns on or off.
func (t take) trustChanges() (changes int) {
	for i := 1; i < len(t.pulses); i++ {
		if t.pulses[i].Trusted != t.pulses[i-1].Trusted {
			changes++
		}
	}
	return changes
}

// accuracy is the F-measure of the announced beats within 70 ms, from a time to the last true beat.
func (t take) accuracy(truth []float64, from float64) float64 {
	const window = 0.07
	first, _ := slices.BinarySearch(truth, from)
	truth = truth[first:]
	guesses, matches := 0, 0
	for _, beat := range t.beats {
		if beat < truth[0]-window || beat > truth[len(truth)-1]+window {
			continue
		}
		guesses++
		if slices.ContainsFunc(truth, func(at float64) bool { return math.Abs(at-beat) <= window }) {
			matches++
		}
	}
	return 2 * float64(matches) / float64(guesses+len(truth))
}

func hasPulse(p Pulse) bool  { return p.Period > 0 }
func isTrusted(p Pulse) bool { return p.Trusted }

func atTempo(bpm float64) func(Pulse) bool {
	return func(p Pulse) bool { return near(60/bpm, p.Period.Seconds(), 0.04) }
}

func (p Pulse) bpm() float64 { return 60 / p.Period.Seconds() }
