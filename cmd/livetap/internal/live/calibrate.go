package live

import (
	"context"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/latency"
)

// Calibrate measures the delay of a microphone and a speaker that are opened
// just as a run opens them. It names them to begin before the first sound.
func Calibrate(ctx context.Context, input audio.MicrophoneConfig, output string, begin func(latency.Pair)) (latency.Pair, latency.Measurement, error) {
	type outcome struct {
		pair     latency.Pair
		measured latency.Measurement
		err      error
	}
	ended, closed := make(chan outcome, 1), make(chan struct{})
	go func() { // any call to a device can hang
		defer close(closed)
		speaker, speakerErr := audio.OpenSpeaker(audio.SpeakerConfig{Device: output, Buffer: latency.SpeakerBuffer})
		if speakerErr == nil {
			defer speaker.Close()
		}
		microphone, err := audio.OpenMicrophone(input)
		if err == nil {
			defer microphone.Close()
			err = speakerErr
		}
		o := outcome{err: err}
		if err == nil {
			o.pair = latency.Pair{Input: microphone.Device().Name, Output: speaker.Device().Name}
			begin(o.pair)
			o.measured, o.err = latency.Measure(ctx, microphone, speaker)
		}
		ended <- o
	}()
	select {
	case o := <-ended:
		within(quitPatience, closed)
		return o.pair, o.measured, o.err
	case <-time.After(2 * devicePatience):
		return latency.Pair{}, latency.Measurement{}, errNoAnswer
	}
}
