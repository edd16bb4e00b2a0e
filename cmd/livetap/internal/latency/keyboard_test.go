package latency

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestMeasureKeyboard(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		thump          float64
		delay, scatter time.Duration
		refusal        string
	}{
		"a laptop":               {0.1, 23 * ms, 3 * ms, ""},
		"a key that sounds late": {0.1, -10 * ms, 0, ""},
		"a silent key":           {0, 23 * ms, 0, "did not hear"},
		"a busy terminal":        {0.1, 60 * ms, 30 * ms, "unreliable"},
	} {
		synctest.Test(t, func(t *testing.T) {
			a, presses := newAir(0.001, nil), make(chan time.Time, KeyPresses)
			for press := range KeyPresses {
				at := time.Duration(press+1) * 510 * ms
				for i := range rate.Frames(30 * ms) {
					seconds := rate.Duration(i).Seconds()
					sample := float32(c.thump * math.Exp(-seconds/0.005) * math.Sin(2*math.Pi*1500*seconds))
					a.sound[rate.Frames(at)+i] += sample
					a.sound[rate.Frames(at+110*ms)+i] += sample // the key comes up
				}
				time.AfterFunc(at+c.delay+time.Duration(press%3-1)*c.scatter, func() { presses <- time.Now() })
			}
			got, err := MeasureKeyboard(t.Context(), a, presses)
			if c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) ||
				c.refusal == "" && (err != nil || (got.Delay-c.delay).Abs() > ms) {
				t.Errorf("%s: got %+v (%v)", name, got, err)
			}
		})
	}
}
