package realtime

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/session"
)

// padChannel has taps that ring at a pitch, over noise and the drums 20 dB down.
func padChannel(drums []float32, taps []time.Duration, pitchHz float64, bleedDelay time.Duration) []float32 {
	random, shift := rand.New(rand.NewPCG(7, 8)), int(rate.Frames(bleedDelay.Abs()))
	if bleedDelay < 0 {
		shift = len(drums) - shift
	}
	pad := make([]float32, len(drums))
	for i, sample := range drums {
		pad[(i+shift)%len(pad)] = 0.1*sample + 0.002*float32(random.NormFloat64())
	}
	loudest := float64(slices.Max(drums))
	for _, at := range taps {
		strength := loudest * (0.5 + 0.5*random.Float64())
		for i := range rate.Frames(150 * time.Millisecond) {
			seconds := rate.Duration(i).Seconds()
			pad[rate.Frames(at)+i] += float32(strength * math.Exp(-seconds/0.02) * math.Sin(2*math.Pi*pitchHz*seconds))
		}
	}
	return pad
}

func TestPadTapsAreTimedDespiteBleed(t *testing.T) {
	groove, err := audio.ParseGroove("funk")
	if err != nil {
		t.Fatal(err)
	}
	metronome, err := audio.NewMetronome(audio.MetronomeConfig{Groove: groove, BPM: 120, Rate: rate})
	if err != nil {
		t.Fatal(err)
	}
	drums := make([]float32, rate.Frames(10*time.Second))
	if _, err := metronome.Read(drums); err != nil {
		t.Fatal(err)
	}
	var taps []time.Duration // from 3 s on, before, on and after the drummer's beats
	for i := range 13 {
		taps = append(taps, time.Duration(3000+500*i+5*(i-6))*time.Millisecond)
	}
	for pitchHz, bleedDelay := range map[float64]time.Duration{120: 8 * time.Millisecond, 600: 0, 3000: -2 * time.Millisecond} {
		pad := padChannel(drums, taps, pitchHz, bleedDelay)
		whole := logOf(t, rate, func(e *Engine) { e.FeedWithPad(drums, pad) })
		if keys := whole.Times(session.Key); session.Match(taps, keys, 2*time.Millisecond).F() < 1 {
			t.Errorf("at %g Hz: keys at %v, want %v", pitchHz, keys, taps)
		}
		pieces := logOf(t, rate, func(e *Engine) {
			for from := 0; from < len(drums); from += 441 {
				e.FeedWithPad(drums[from:][:441], pad[from:][:441])
			}
		})
		if !slices.Equal(pieces.Events, whole.Events) {
			t.Errorf("at %g Hz: the size of the blocks makes a difference", pitchHz)
		}
	}
}
