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
	BPM     float64       // a step of a Pattern lasts 30/BPM seconds
	Jitter  time.Duration // standard deviation of each hit from its step
	Drift   float64       // share of the tempo gained each minute: 0.1 takes 100 BPM to 110
	Seed    uint64        // of the jitter
	Rate    SampleRate    // 48 kHz if zero
	Groove  Groove        // played in place of Pattern, unless it is zero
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
	return validateBPM(c.BPM)
}

func validateBPM(bpm float64) error {
	if math.IsNaN(bpm) || bpm < MinBPM || bpm > MaxBPM {
		return fmt.Errorf("a tempo of %g BPM is out of range: choose %d to %d", bpm, MinBPM, MaxBPM)
	}
	return nil
}

// Metronome is an endless Source that plays a pattern or a groove on synthetic
// drums, starting after half a second. While one goroutine reads, others may get
// and set what is played and its tempo.
type Metronome struct {
	config MetronomeConfig
	kit    [instruments][]float32
	random *rand.Rand

	frame   Frames // the next to be read
	ringing []tail
	// The coming step's place on the grid is gridFrame + gridFraction. The whole
	// frames are kept apart so that the fraction loses no precision with time.
	gridFrame    Frames
	gridFraction float64
	due          Frames // the coming step's place with jitter

	mutex  sync.Mutex // guards the rest, and is held only for moments
	groove Groove
	step   int // the coming one
	bpm    float64
	slope  float64 // BPM gained each second
}

// tail is what is still to sound of a stroke.
type tail struct {
	samples  []float32
	strength float32
}

// NewMetronome checks the settings and synthesises the drums.
func NewMetronome(config MetronomeConfig) (*Metronome, error) {
	if config.Rate == 0 {
		config.Rate = metronomeRate
	}
	if err := config.validate(); err != nil {
		return nil, err
	}
	m := &Metronome{
		config:    config,
		random:    rand.New(rand.NewPCG(config.Seed, 0)),
		ringing:   make([]tail, 0, 32), // more than overlap at MaxBPM
		gridFrame: config.Rate.Frames(metronomeLeadIn),
		groove:    config.Groove,
	}
	if m.groove.steps == nil {
		if err := m.SetPattern(config.Pattern); err != nil {
			return nil, err
		}
	}
	for i, timbre := range timbres {
		m.kit[i] = timbre.synthesise(config.Rate)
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
	for j, t := range m.ringing {
		n := min(len(t.samples), len(samples))
		for i, sample := range t.samples[:n] {
			samples[i] += t.strength * sample
		}
		m.ringing[j].samples = t.samples[n:]
	}
	m.frame += Frames(len(samples))
	m.ringing = slices.DeleteFunc(m.ringing, func(t tail) bool { return len(t.samples) == 0 })
}

// playStep strikes the drums of the step that is due, and places the next step.
func (m *Metronome) playStep() {
	m.mutex.Lock()
	strengths, seconds := m.groove.steps[m.step], 60/m.bpm/float64(m.groove.stepsABeat)
	m.step = (m.step + 1) % len(m.groove.steps)
	m.bpm = min(max(m.bpm+m.slope*seconds, MinBPM), MaxBPM)
	m.mutex.Unlock()

	for i, strength := range strengths {
		if strength > 0 {
			m.ringing = append(m.ringing, tail{m.kit[i], strength})
		}
	}
	rate := float64(m.config.Rate)
	whole, fraction := math.Modf(m.gridFraction + seconds*rate)
	m.gridFrame, m.gridFraction = m.gridFrame+Frames(whole), fraction
	jitter := m.random.NormFloat64() * m.config.Jitter.Seconds()
	jitter = min(max(jitter, -maxJitterSteps*seconds), maxJitterSteps*seconds)
	m.due = m.gridFrame + Frames(math.Round(fraction+jitter*rate))
}

// Groove is the one being played.
func (m *Metronome) Groove() Groove {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.groove
}

// SetGroove starts another groove at the next step. The zero Groove changes nothing.
func (m *Metronome) SetGroove(groove Groove) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if groove.steps != nil {
		m.groove, m.step = groove, 0
	}
}

// Pattern is the one being played, or the steps at which a groove strikes any drum.
func (m *Metronome) Pattern() (pattern Pattern) {
	for _, strengths := range m.Groove().steps {
		pattern = append(pattern, strengths != step{})
	}
	return pattern
}

// SetPattern starts another pattern at the next step.
func (m *Metronome) SetPattern(pattern Pattern) error {
	if err := pattern.validate(); err != nil {
		return err
	}
	m.SetGroove(pattern.groove())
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
