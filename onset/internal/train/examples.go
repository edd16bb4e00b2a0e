package main

import (
	"github.com/livetap/livetap/internal/synth/studio"
	"github.com/livetap/livetap/onset/internal/ear"
)

const (
	sceneSeconds = 6
	ignoredHz    = 3000
	youngestMS   = 1.0 // a younger stroke has hardly entered the window
	oldestMS     = ear.ViewMS
	// spentMS ends the time after a stroke in which a report is harmless, because its age gives it away.
	spentMS = 42
)

// example is one tick that the ear found worth classifying.
type example struct {
	features ear.Features
	stroke   bool
	ageMS    float32    // beyond the view, only the age is taught
	drums    [3]float32 // 1 if struck, 0 if not, negative if unclear
}

// collect synthesises scenes and labels their ticks.
func collect(scenes int) []*example {
	rates := []int{48000, 44100, 16000, 48000, 44100, 32000, 22050, 44100, 48000, 16000, 8000}
	studios := map[int]*studio.Studio{}
	var examples []*example
	for seed := range scenes {
		rate := rates[seed%len(rates)]
		if studios[rate] == nil {
			studios[rate] = studio.NewStudio(rate)
		}
		listener, toneHz := ear.New(rate), 0.0
		if seed%8 == 0 {
			toneHz = ignoredHz
			listener.Ignore(toneHz)
		}
		scene := studios[rate].Scene(uint64(seed), sceneSeconds, toneHz)
		for sound := scene.Sound; len(sound) > 0; {
			var ticked bool
			if sound, ticked = listener.Listen(sound); !ticked || !listener.Stirred() {
				continue
			}
			if x, ok := label(scene.Strokes, float64(listener.Ticks()*ear.TickMS)); ok {
				listener.Describe(&x.features)
				examples = append(examples, x)
			}
		}
	}
	return examples
}

// label says what the network should answer at nowMS, unless it does not matter.
func label(strokes []studio.Stroke, nowMS float64) (*example, bool) {
	x, tooYoung := &example{}, false
	for _, s := range strokes {
		switch age := nowMS - 1000*s.Seconds; {
		case age < 0 || age > spentMS:
		case age < youngestMS:
			tooYoung = true
		case x.ageMS > oldestMS && age <= oldestMS: // the detector has already reported the earlier stroke
			return nil, false
		default:
			if !x.stroke {
				x.stroke, x.ageMS = true, float32(age)
			}
			if s.Drum == studio.Other {
				x.drums = [3]float32{-1, -1, -1}
			} else {
				x.drums[s.Drum] = 1
			}
		}
	}
	return x, x.stroke || !tooYoung
}
