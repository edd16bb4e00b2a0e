package live

import (
	"strconv"
	"time"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/session"
	"github.com/livetap/livetap/tui"
)

// MaxSensitivity is the most steps that the detector goes from its default,
// either way.
const MaxSensitivity = 5

// act does what a key asks.
func (r *run) act(action tui.Action) {
	pressed := time.Now()
	r.locked(func() {
		switch action {
		case tui.Tap:
			r.emit(session.Event{Kind: session.Key, Now: r.engine.Now(), At: max(0, pressed.Sub(r.zero)-r.KeyOffset)})
		case tui.ToggleClick:
			r.Click = !r.Click
			r.output.want(r.Click)
			r.note(session.SettingClick, onOff(r.Click))
		case tui.SensitivityUp:
			r.changeSensitivity(1)
		case tui.SensitivityDown:
			r.changeSensitivity(-1)
		case tui.Relearn:
			r.steer(session.SettingRelearn, "")
		case tui.ToggleFreeze:
			r.steer(session.SettingFreeze, onOff(!r.frozen))
		case tui.NextPattern, tui.TempoUp, tui.TempoDown:
			if demo, ok := r.Input.(*demo); ok {
				demo.act(r, action)
			}
		}
	})
}

// steer changes how the model learns, except in a replay, whose log does that.
func (r *run) steer(setting session.Setting, value string) {
	if !r.replaying() {
		r.apply(setting, value)
		r.note(setting, value)
	}
}

func (r *run) apply(setting session.Setting, value string) {
	switch setting {
	case session.SettingRelearn:
		r.engine.Model().Relearn()
	case session.SettingFreeze:
		r.frozen = value == onOff(true)
		r.engine.Model().Freeze(r.frozen)
	}
}

func (r *run) changeSensitivity(steps int) {
	wanted := r.Engine.Sensitivity + steps
	if detector := r.engine.Detector(); detector != nil && max(wanted, -wanted) <= MaxSensitivity {
		r.Engine.Sensitivity = wanted
		detector.SetSensitivity(wanted)
		r.note(session.SettingSensitivity, strconv.Itoa(wanted))
	}
}

// note logs a change, so that the run can be repeated.
func (r *run) note(setting session.Setting, value string) {
	r.emit(session.Event{Kind: session.Control, Now: r.engine.Now(), Setting: setting, Value: value})
}

func onOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// ignoreOwnClick makes the detector deaf to the click for as long as one may
// reach the microphone.
func (r *run) ignoreOwnClick() {
	const lastEcho = time.Second
	ignore := r.Click || time.Since(r.output.lastClick) < lastEcho
	if ignore == r.deafToClick {
		return
	}
	if r.deafToClick = ignore; ignore {
		r.engine.Detector().IgnoreTone(audio.ClickHz)
	} else {
		r.engine.Detector().IgnoreTone(0)
	}
}
