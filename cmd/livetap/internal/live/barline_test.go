package live

import (
	"slices"
	"testing"
	"time"

	"github.com/livetap/livetap/session"
)

func TestClickAccentsTheOneEvenIfItsTapComesFirst(t *testing.T) {
	rigged(t, func(r *rig) {
		r.Click = true
		f, finish := r.idleRun()
		for i, count := range []int{0, 3, 1, 2, 3, 1, 2, 3, 1, 2} {
			at := time.Duration(i+1) * 500 * ms
			f.emit(session.Event{Kind: session.Tap, At: at + 10*ms})
			f.emit(session.Event{Kind: session.Beat, At: at, Count: count})
			f.emit(session.Event{Kind: session.Tap, At: at + 250*ms})
		}
		r.must(finish())
		if want := []time.Time{r.began.Add(3010 * ms), r.began.Add(4510 * ms)}; !slices.Equal(r.speaker.accents, want) {
			t.Errorf("accents at %v, want %v", r.speaker.accents, want)
		}
	})
}
