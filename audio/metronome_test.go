package audio

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

const strokeRate SampleRate = 8000

func metronomeOf(t *testing.T, config MetronomeConfig) *Metronome {
	t.Helper()
	config.Rate = strokeRate
	metronome, err := NewMetronome(config)
	if err != nil {
		t.Fatal(err)
	}
	return metronome
}

// strokes reads on, and lists in seconds where sound starts after silence.
func strokes(m *Metronome, length time.Duration) (starts []float64) {
	samples := make([]float32, strokeRate.Frames(length))
	for block := range slices.Chunk(samples, 333) {
		_, _ = m.Read(block)
	}
	for i := 3; i < len(samples); i++ {
		if samples[i] != 0 && samples[i-1] == 0 && samples[i-2] == 0 && samples[i-3] == 0 {
			starts = append(starts, float64(i)/float64(strokeRate))
		}
	}
	return starts
}

func TestMetronomeKeepsTime(t *testing.T) {
	const bpm = 97 // a step is no whole number of frames
	got := strokes(metronomeOf(t, MetronomeConfig{Pattern: Pattern{true, false, true}, BPM: bpm}), 5*time.Minute)
	if len(got) != 646 {
		t.Fatalf("%d strokes, want 646", len(got))
	}
	for i, at := range got {
		if want := 0.5 + float64(i/2*3+i%2*2)*30/bpm; math.Abs(at-want) > 0.51/float64(strokeRate) {
			t.Fatalf("stroke %d is at %g s, want %g s", i, at, want)
		}
	}
}

func TestMetronomeJitter(t *testing.T) {
	play := func(seed uint64) []float64 {
		return strokes(metronomeOf(t, MetronomeConfig{Pattern: Pattern{true}, BPM: 100, Jitter: 10 * time.Millisecond, Seed: seed}), 2*time.Minute)
	}
	got := play(1)
	var squares float64
	for i, at := range got {
		squares += math.Pow(at-0.5-0.3*float64(i), 2)
	}
	if spread := math.Sqrt(squares / float64(len(got))); spread < 0.009 || spread > 0.011 {
		t.Errorf("strokes lie %g s from the grid, want 0.01 s", spread)
	}
	if !slices.Equal(got, play(1)) || slices.Equal(got, play(2)) {
		t.Error("the seed does not decide the jitter")
	}
}

func TestMetronomeDrift(t *testing.T) {
	metronome := metronomeOf(t, MetronomeConfig{Pattern: Pattern{true}, BPM: 100, Drift: 0.1})
	got := strokes(metronome, time.Minute+metronomeLeadIn)
	if heard := 30 / (got[len(got)-1] - got[len(got)-2]); math.Abs(heard-110) > 0.2 || math.Abs(metronome.BPM()-110) > 0.2 {
		t.Errorf("after a minute it plays %g BPM and says %g, want 110", heard, metronome.BPM())
	}
}

func TestMetronomeChangesAtTheNextStep(t *testing.T) {
	metronome := metronomeOf(t, MetronomeConfig{Pattern: Pattern{true}, BPM: 60})
	strokes(metronome, 1250*time.Millisecond)
	if metronome.SetBPM(120) != nil || metronome.SetPattern(Pattern{true, false, false}) != nil {
		t.Fatal("a change was refused")
	}
	if metronome.SetBPM(0) == nil || metronome.SetPattern(nil) == nil {
		t.Error("nonsense was taken")
	}
	if got := strokes(metronome, 2*time.Second); !slices.Equal(got, []float64{0.25, 1, 1.75}) {
		t.Errorf("strokes at %v", got)
	}
}

func TestMetronomeAtItsFastestNeitherClipsNorAllocates(t *testing.T) {
	for _, groove := range append(Grooves(), Pattern{true}.groove()) {
		metronome := metronomeOf(t, MetronomeConfig{Groove: groove, BPM: MaxBPM, Jitter: maxJitter})
		samples, room := make([]float32, strokeRate.Frames(10*time.Second)), cap(metronome.ringing)
		allocations := testing.AllocsPerRun(3, func() { _, _ = metronome.Read(samples) })
		if peak := max(slices.Max(samples), -slices.Min(samples)); allocations > 0 || cap(metronome.ringing) > room || peak > 1 {
			t.Errorf("%v: %g allocations, room for %d strokes, and a peak of %g", groove, allocations, cap(metronome.ringing), peak)
		}
	}
}

func TestMetronomeRefuses(t *testing.T) {
	click := Pattern{true}
	for want, config := range map[string]MetronomeConfig{
		"NaN BPM":   {Pattern: click, BPM: math.NaN()},
		"20 to 400": {Pattern: click, BPM: 401},
		"jitter":    {Pattern: click, BPM: 100, Jitter: -1},
		"drift":     {Pattern: click, BPM: 100, Drift: 5},
		"1 Hz":      {Pattern: click, BPM: 100, Rate: 1},
		"no hit":    {BPM: 100},
	} {
		if _, err := NewMetronome(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
