package model_test

import (
	"testing"

	"github.com/livetap/livetap/model"
)

var waves = model.Config{Seed: 1, Variant: model.Waves}

func TestWavesAloneTapThePaperPatternsAndRestInTheirSilences(t *testing.T) {
	slow(t)
	for _, pattern := range []string{"101001", "10101001", "10010", "1001001010", "10110010", "101010100100"} {
		t.Run(pattern, func(t *testing.T) {
			r := newRun(t, waves, loop(pattern, 0.25, 0.5, 40)).until(40)
			wantFit(t, r, 15, 40, 0.98)
			wantRests(t, r, pattern, 0.25, 0.6)
		})
	}
}

func TestWavesFollowANewGroove(t *testing.T) {
	slow(t)
	hits := append(loop(groove, 0.15, 0.5, 20), loop("1011010", 0.21, 20.2, 35)...)
	wantFit(t, newRun(t, waves, byHand(hits, 3)).until(35), 26, 35, 0.93)
}
