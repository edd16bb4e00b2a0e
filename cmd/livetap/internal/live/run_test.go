package live

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/cmd/livetap/internal/device"
	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/model"
	"github.com/livetap/livetap/realtime"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

var engineKinds = []session.Kind{session.Onset, session.Tap, session.Rest, session.Beat}

func (r *rig) play(path string) *input.Input {
	in, err := input.Open(path, nil, input.Options{})
	r.must(err)
	r.t.Cleanup(func() { r.must(in.Close()) })
	r.Input, r.Log, r.Record, r.Duration, r.OpenScreen = File(in, 0), "again.jsonl", "", 0, nil
	return in
}

func (r *rig) wantSame(got, want []session.Event) {
	r.t.Helper()
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			r.t.Fatalf("event %d is\n%+v, want\n%+v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		r.t.Errorf("%d events, want %d", len(got), len(want))
	}
}

func TestLiveRunEqualsAFileRun(t *testing.T) {
	rigged(t, func(r *rig) {
		r.Duration, r.Record = 5*time.Second, "take.wav"
		live := r.succeed()
		if took := time.Since(r.began); took < r.Duration || took > r.Duration+paceEvery {
			t.Errorf("it took %v", took)
		}
		in := r.play("take.wav")
		var offline session.Log
		engine, err := realtime.New(realtime.Config{Model: r.Engine.Model, Rate: testRate, OnEvent: func(event session.Event) {
			event.At = event.At.Round(time.Microsecond)
			offline.Events = append(offline.Events, event)
		}})
		r.must(err)
		r.must(engine.Run(in.Sound))
		r.play("take.wav")
		played := r.succeed()
		r.wantSame(only(played, engineKinds...), only(&offline, engineKinds...))
		if m := session.Match(live.Times(session.Tap), played.Times(session.Tap), ms); m.F() != 1 {
			t.Errorf("the recording gives other taps: %+v", m)
		}
	})
}

func TestKeysAreLoggedAndAReplayRepeatsThem(t *testing.T) {
	rigged(t, func(r *rig) {
		r.KeyOffset = 30 * ms
		r.watch(func(s *fakeScreen) {
			s.after(4020 * ms)
			for _, action := range []tui.Action{tui.Tap, tui.SensitivityDown, tui.ToggleFreeze, tui.TempoUp, tui.NextPattern, tui.Relearn, tui.SwitchModel, tui.HalfTempo, tui.DoubleTempo, tui.One} {
				s.act(action)
			}
			if shown := s.after(time.Second); !shown.Frozen || shown.Sensitivity != -1 || shown.Status.Variant != model.Waves || shown.DemoBPM != 125 || shown.Source != "demo 101001 at 125 BPM" {
				t.Errorf("frozen %v, sensitivity %d, source %q", shown.Frozen, shown.Sensitivity, shown.Source)
			}
		})
		result, err := r.run()
		r.must(err)
		log := r.log()
		if keys := log.Times(session.Key); !slices.Equal(keys, []time.Duration{3990 * ms}) || !strings.Contains(result.Summary, "player") {
			t.Errorf("keys at %v, and the summary is\n%s", keys, result.Summary)
		}
		var changes []string
		for _, event := range only(log, session.Control) {
			changes = append(changes, string(event.Setting)+"="+event.Value)
		}
		if got := strings.Join(changes, " "); got != "sensitivity=-1 freeze=on bpm=125 pattern=101001 relearn= model=waves beat=half beat=double beat=one" {
			t.Errorf("the changes are %s", got)
		}
		r.play("take.jsonl")
		again, logged := r.succeed(), append([]session.Kind{session.Key, session.Control, session.End}, engineKinds...)
		r.wantSame(only(again, logged...), only(log, logged...))
		r.wantSame(only(again, session.Beta), only(log, session.Beta)) // so the layers are drawn as they were
	})
}

func TestHitListIsSoundedAndRevealedOnTime(t *testing.T) {
	rigged(t, func(r *rig) {
		r.must(os.WriteFile("hits.txt", []byte("0.5\n1.001\n"), 0o600))
		r.play("hits.txt")
		r.watch(func(s *fakeScreen) {
			if events := s.after(995 * ms).Events; len(events) != 1 {
				t.Errorf("before the second hit: %+v", events)
			}
			s.after(time.Minute)
		})
		log := r.succeed()
		if want := []time.Time{r.began.Add(500 * ms), r.began.Add(1001 * ms)}; !slices.Equal(r.speaker.drums, want) || len(log.Times(session.Onset)) != 2 {
			t.Errorf("strokes at %v, and hits at %v", r.speaker.drums, log.Times(session.Onset))
		}
	})
}

// stuckSource is a pipe that stays empty for two seconds, once.
type stuckSource struct {
	audio.Source
	reads int
}

func (s *stuckSource) Read(samples []float32) (int, error) {
	if s.reads++; s.reads == 8 {
		time.Sleep(2 * time.Second)
	}
	return s.Source.Read(samples)
}

func TestSlowSourceLosesNothing(t *testing.T) {
	rigged(t, func(r *rig) {
		r.Input, r.Duration = &sound{source: &stuckSource{Source: r.Input.(*demo).metronome}}, 2900*ms
		if log := r.succeed(); len(log.Times(session.Gap)) > 0 || len(log.Times(session.Onset)) != 5 {
			t.Errorf("gaps at %v, and hits at %v", log.Times(session.Gap), log.Times(session.Onset))
		}
	})
}

func TestNoSpeakerIsANoticeUnlessOneWasNamed(t *testing.T) {
	rigged(t, func(r *rig) {
		r.Duration = time.Second
		r.openSpeaker = func(audio.SpeakerConfig) (device.Sink, error) { return nil, audio.ErrBuiltWithoutDevices }
		if r.succeed(); !r.hasSaid("Running silently") {
			t.Errorf("it said %q", r.said)
		}
		r.Speaker = "USB"
		if _, err := r.run(); !errors.Is(err, audio.ErrBuiltWithoutDevices) {
			t.Errorf("got %v", err)
		}
	})
}

func TestScreenDoesNotWaitForDevices(t *testing.T) {
	rigged(t, func(r *rig) {
		r.openSpeaker = func(audio.SpeakerConfig) (device.Sink, error) { time.Sleep(time.Hour); return &r.speaker, nil }
		r.watch(func(s *fakeScreen) {
			if s.after(0).Source == "" || time.Since(r.began) > 100*ms {
				t.Errorf("the screen came after %v", time.Since(r.began))
			}
			s.act(tui.Tap)
		})
		if result, err := r.run(); err != nil || result != (Result{}) || time.Since(r.began) > 2*time.Second {
			t.Errorf("got %+v (%v) after %v", result, err, time.Since(r.began))
		}
		time.Sleep(time.Hour)
	})
}

func TestPanicClosesTheScreenAndTheLogFirst(t *testing.T) {
	for name, sabotage := range map[string]func(*rig){
		"input": func(r *rig) { r.listen().onBlock = func(*audio.Block) { panic("sabotage") } },
		"speaker": func(r *rig) {
			r.Mute, r.openSpeaker = true, func(audio.SpeakerConfig) (device.Sink, error) { panic("sabotage") }
		},
	} {
		t.Run(name, func(t *testing.T) {
			rigged(t, func(r *rig) {
				sabotage(r)
				r.watch(func(s *fakeScreen) { s.after(time.Second); s.act(tui.ToggleClick); s.after(time.Second) })
				defer func() {
					if cause := fmt.Sprint(recover()); !strings.Contains(cause, "sabotage") || !r.screen.closed || len(only(r.log(), session.End)) != 1 {
						t.Errorf("closed: %v, after %s", r.screen.closed, cause)
					}
				}()
				_, _ = r.run()
			})
		})
	}
}

func TestSignalIsNoFailure(t *testing.T) {
	rigged(t, func(r *rig) {
		ctx, cancel := context.WithTimeoutCause(r.t.Context(), time.Second, errors.New("interrupt"))
		defer cancel()
		if result, err := Run(ctx, r.Config); err != nil || result.Log != r.Log {
			t.Errorf("got %+v (%v)", result, err)
		}
	})
}
