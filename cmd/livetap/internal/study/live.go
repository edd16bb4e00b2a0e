package study

import (
	"slices"

	"github.com/livetap/livetap/model"
)

// addLive plays the trial's hits to the live model, each once it has sounded.
func (t *Trial) addLive() error {
	live, err := model.New(model.Config{Horizon: model.DefaultHorizon, Seed: t.Seed})
	if err != nil {
		return err
	}
	outputs := map[model.Kind]Output{model.Tap: LiveMotor, model.Beat: LiveTactus}
	hits := t.reference(LiveMotor)
	for live.Now() < trialTicks {
		for ; len(hits) > 0 && hits[0] <= (live.Now()+1).Time(); hits = hits[1:] {
			live.Hear(model.Hit{At: hits[0]})
		}
		for _, prediction := range live.Step() {
			if output, scored := outputs[prediction.Kind]; scored {
				t.onsets[output] = append(t.onsets[output], prediction.At)
			}
		}
	}
	for _, output := range outputs {
		slices.Sort(t.onsets[output])
	}
	return nil
}
