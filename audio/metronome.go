package audio

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/livetap/livetap/audio/internal/decode"
)

// The range of a metronome's tempo.
const (
	MinBPM = 20
	MaxBPM = 400
)

const (
	metronomeRate   SampleRate = 48000
	metronomeLeadIn            = 500 * time.Millisecond // lets a listener hear the silence first
	maxJitter                  = 100 * time.Millisecond
	maxDrift                   = 1
	// maxJitterSteps bounds a hit's displacement, so that hits keep their order.
	maxJitterSteps = 0.45
)

// MetronomeConfig sets up a Metronome.
type MetronomeConfig struct {
	Pattern Pattern
	BPM     float64       // a step lasts 30/BPM seconds
	Jitter  time.Duration // standard deviation of each hit from its step
	Drift   float64       // share of the tempo gained each minute: 0.1 takes 100 BPM to 110
	Seed    uint64        // of the jitter
	Rate    SampleRate    // 48 kHz if zero
}

func (c MetronomeConfig) validate() error {
	switch {
	case c.Jitter < 0 || c.Jitter > maxJitter:
		return fmt.Errorf("a jitter of %v is out of range: choose 0 to %v", c.Jitter, maxJitter)
	case math.IsNaN(c.Drift) || math.Abs(c.Drift) > maxDrift:
		return fmt.Errorf("a drift of %g is out of range: choose %d to %d, where 0.1 is 10%% faster after a minute", c.Drift, -maxDrift, maxDrift)
	case c.Rate < decode.MinRateHz || c.Rate > decode.MaxRateHz:
		return fmt.Errorf("a sample rate of %d Hz is out of range: choose %d to %d", c.Rate, decode.MinRateHz, decode.MaxRateHz)
	}
	if err := validateBPM(c.BPM); err != nil {
		return err
	}
	return c.Pattern.validate()
}

func validateBPM(bpm float64) error {
	if math.IsNaN(bpm) || bpm < MinBPM || bpm > MaxBPM {
		return fmt.Errorf("a tempo of %g BPM is out of range: choose %d to %d", bpm, MinBPM, MaxBPM)
	}
	return nil
}

// Metronome is an endless Source that plays a pattern on a synthetic drum,
// starting after half a second. While one goroutine reads, others may get and
// set the pattern and tempo.
type Metronome struct {
	config MetronomeConfig
	drum   []float32
	random *rand.Rand

	frame   Frames   // the next to be read
	ringing []Frames // where the strokes began that still sound, oldest first
	// The coming step's place on the grid is gridFrame + gridFraction. The whole
	// frames are kept apart so that the fraction loses no precision with time.
	gridFrame    Frames
	gridFraction float64
	due          Frames // the coming step's place with jitter

	mutex   sync.Mutex // guards the rest, and is held only for moments
	pattern Pattern
	step    int // the coming one
	bpm     float64
	slope   float64 // BPM gained each second
}

// NewMetronome checks the settings and synthesises the drum.
func NewMetronome(config MetronomeConfig) (*Metronome, error) {
	if config.Rate == 0 {
		config.Rate = metronomeRate
	}
	if err := config.validate(); err != nil {
		return nil, err
	}
	m := &Metronome{
		config:    config,
		drum:      synthesiseDrum(config.Rate),
		random:    rand.New(rand.NewPCG(config.Seed, 0)),
		ringing:   make([]Frames, 0, 8), // more than overlap at MaxBPM
		gridFrame: config.Rate.Frames(metronomeLeadIn),
		pattern:   slices.Clone(config.Pattern),
	}
	m.due = m.gridFrame
	return m, m.SetBPM(config.BPM)
}

// Rate implements Source.
func (m *Metronome) Rate() SampleRate { return m.config.Rate }

// Read fills all of samples and never fails.
func (m *Metronome) Read(samples []float32) (int, error) {
	for rest := samples; len(rest) > 0; {
		if m.frame >= m.due {
			m.playStep()
			continue
		}
		n := min(Frames(len(rest)), m.due-m.frame)
		m.render(rest[:n])
		rest = rest[n:]
	}
	return len(samples), nil
}

func (m *Metronome) render(samples []float32) {
	clear(samples)
	for _, start := range m.ringing {
		tail := m.drum[m.frame-start:]
		for i, sample := range tail[:min(len(tail), len(samples))] {
			samples[i] += sample
		}
	}
	m.frame += Frames(len(samples))
	m.ringing = slices.DeleteFunc(m.ringing, func(start Frames) bool { return m.frame-start >= Frames(len(m.drum)) })
}

// playStep strikes the drum if the step that is due has a hit, and places the
// next step.
func (m *Metronome) playStep() {
	m.mutex.Lock()
	hit, seconds := m.pattern[m.step], 30/m.bpm
	m.step = (m.step + 1) % len(m.pattern)
	m.bpm = min(max(m.bpm+m.slope*seconds, MinBPM), MaxBPM)
	m.mutex.Unlock()

	if hit {
		m.ringing = append(m.ringing, m.frame)
	}
	rate := float64(m.config.Rate)
	whole, fraction := math.Modf(m.gridFraction + seconds*rate)
	m.gridFrame, m.gridFraction = m.gridFrame+Frames(whole), fraction
	jitter := m.random.NormFloat64() * m.config.Jitter.Seconds()
	jitter = min(max(jitter, -maxJitterSteps*seconds), maxJitterSteps*seconds)
	m.due = m.gridFrame + Frames(math.Round(fraction+jitter*rate))
}

// Pattern is the one being played.
func (m *Metronome) Pattern() Pattern {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return slices.Clone(m.pattern)
}

// SetPattern starts another pattern at the next step.
func (m *Metronome) SetPattern(pattern Pattern) error {
	if err := pattern.validate(); err != nil {
		return err
	}
	pattern = slices.Clone(pattern)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.pattern, m.step = pattern, 0
	return nil
}

// BPM is the present tempo, drift included. Drift stops at MinBPM and MaxBPM.
func (m *Metronome) BPM() float64 {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.bpm
}

// SetBPM changes the tempo from the next step on. Drift goes on from there.
func (m *Metronome) SetBPM(bpm float64) error {
	if err := validateBPM(bpm); err != nil {
		return err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.bpm, m.slope = bpm, bpm*m.config.Drift/60
	return nil
}
