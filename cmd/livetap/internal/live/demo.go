package live

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

const tempoStepBPM = 5

// demo is the metronome's sound, with keys to change it. The model is told
// nothing of them.
type demo struct {
	sound
	config    audio.MetronomeConfig
	metronome *audio.Metronome
}

// Demo is the built-in metronome.
func Demo(config audio.MetronomeConfig) (Input, error) {
	metronome, err := audio.NewMetronome(config)
	if err != nil {
		return nil, err
	}
	return &demo{sound: sound{source: metronome}, config: config, metronome: metronome}, nil
}

func (d *demo) name() string {
	return fmt.Sprintf("demo %s at %.4g BPM", d.metronome.Pattern(), d.metronome.BPM())
}

func (d *demo) open(_ *run, header *session.Header) error {
	header.Pattern, header.BPM = d.config.Pattern.String(), d.config.BPM
	header.Jitter, header.Drift = d.config.Jitter, d.config.Drift
	header.Source, header.Rate = "demo "+header.Pattern, int(d.metronome.Rate())
	return nil
}

func (d *demo) act(r *run, action tui.Action) {
	switch action {
	case tui.NextPattern:
		presets, playing := audio.Presets(), d.metronome.Pattern()
		place := slices.IndexFunc(presets, func(p audio.Preset) bool { return slices.Equal(p.Pattern, playing) })
		if next := presets[(place+1)%len(presets)].Pattern; d.metronome.SetPattern(next) == nil {
			r.note(session.SettingPattern, next.String())
		}
	case tui.TempoUp:
		d.changeTempo(r, tempoStepBPM)
	case tui.TempoDown:
		d.changeTempo(r, -tempoStepBPM)
	}
	r.source = d.name()
}

func (d *demo) changeTempo(r *run, byBPM float64) {
	bpm := min(max(math.Round(d.metronome.BPM()+byBPM), audio.MinBPM), audio.MaxBPM)
	if bpm != d.metronome.BPM() && d.metronome.SetBPM(bpm) == nil {
		r.note(session.SettingBPM, strconv.FormatFloat(bpm, 'f', -1, 64))
	}
}
