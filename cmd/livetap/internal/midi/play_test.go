package midi

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

const (
	ms      = time.Millisecond
	horizon = 200 * ms
)

// stage runs play on a clock that moves only when every goroutine waits, and
// notes when each message would reach an instrument.
type stage struct {
	zero    time.Time
	cues    chan cue
	arrived map[byte][]time.Duration // by status
	text    []string
	stall   atomic.Int64 // a time.Duration, which the next look for the port takes
}

func staged(t *testing.T, script func(*stage)) *stage {
	s := &stage{arrived: map[byte][]time.Duration{}}
	synctest.Test(t, func(*testing.T) {
		s.zero, s.cues = time.Now(), make(chan cue)
		go func() { script(s); close(s.cues) }()
		play(s.cues, func(message ...byte) {
			at := time.Since(s.zero) + transit
			s.arrived[message[0]] = append(s.arrived[message[0]], at)
			s.text = append(s.text, fmt.Sprintf("%v % x", at.Round(ms), message))
		}, func() bool {
			time.Sleep(time.Duration(s.stall.Swap(0)))
			return true
		})
	})
	return s
}

func (s *stage) until(at time.Duration) { time.Sleep(at - time.Since(s.zero)) }

// beat announces a beat, on which the drummer then plays or not.
func (s *stage) beat(at time.Duration, count int, played bool) {
	s.until(at - horizon)
	s.cues <- cue{cueBeat, uint8(count), Note{At: s.zero.Add(at)}}
	if s.until(at); played {
		s.cues <- cue{kind: cueHit, Note: Note{At: s.zero.Add(at)}}
	}
}

// bars plays beats of a period, the first of them a 1, after the beat at from.
func (s *stage) bars(from, period time.Duration, beats int) (last time.Duration) {
	for i := range beats {
		from += period
		s.beat(from, i%4+1, true)
	}
	return from
}

// wantEven checks that the pulses' tempo never jumps.
func (s *stage) wantEven(t *testing.T) {
	t.Helper()
	pulses := s.arrived[clockPulse]
	for i := 2; i < len(pulses); i++ {
		if before, after := pulses[i-1]-pulses[i-2], pulses[i]-pulses[i-1]; !near(after, before, 0.01) {
			t.Fatalf("at %v, an interval of %v follows one of %v", pulses[i], after, before)
		}
	}
}

func (s *stage) wantRuns(t *testing.T, starts ...time.Duration) {
	t.Helper()
	for i := range starts {
		starts[i] -= startNotice
	}
	if !slices.Equal(s.arrived[clockStart], starts) || len(s.arrived[clockStop]) != len(starts) {
		t.Fatalf("Start at %v and Stop at %v, want Start at %v", s.arrived[clockStart], s.arrived[clockStop], starts)
	}
}

func TestNotesLandOnTimeAndAllEnd(t *testing.T) {
	s := staged(t, func(s *stage) {
		s.until(100 * ms)
		for _, note := range []timedNote{{0, Note{Key: 1}}, {200 * ms, Note{Key: 2}}, {200 * ms, Note{Key: 3}}, {230 * ms, Note{Key: 2}}, {time.Second, Note{Key: 4}}} {
			s.cues <- cue{kind: cueNote, Note: Note{s.zero.Add(note.due), 9, note.Key, 0x50}}
		}
		s.until(250*ms - transit)
	})
	want := "200ms 99 02 50, 200ms 99 03 50, 230ms 89 02 00, 230ms 99 02 50, 240ms 89 03 00, 250ms 89 02 00"
	if got := strings.Join(s.text, ", "); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestClockStartsOnABarLineAndFollowsARisingTempo(t *testing.T) {
	var beats []time.Duration
	s := staged(t, func(s *stage) {
		random := rand.New(rand.NewPCG(1, 1))
		for at, i := time.Second, 0; at < 41*time.Second; at, i = at+time.Duration(float64(500*ms)/(1+0.002*at.Seconds())), i+1 {
			beats = append(beats, at)
			s.beat(at+6*ms+time.Duration(random.NormFloat64()*float64(2*ms)), (i+1)%4+1, false) // as a tracker trails it
			s.cues <- cue{kind: cueHit, Note: Note{At: s.zero.Add(at)}}
		}
	})
	s.wantEven(t)
	var off []time.Duration
	for i, pulse := range s.arrived[clockPulse] {
		if i%pulsesPerBeat == 0 {
			off = append(off, (pulse - beats[3+i/pulsesPerBeat]).Abs()) // the fourth is the first 1
		}
	}
	if slices.Sort(off); len(s.arrived[clockStart]) != 1 || len(off) < len(beats)-4 || off[len(off)/2] > 3*ms || off[len(off)-1] > 12*ms {
		t.Errorf("Start at %v; of %d beats, the clock misses %d by %v", s.arrived[clockStart], len(beats), len(off), off)
	}
}

func TestClockBendsToAMovedBeatAndANewTempo(t *testing.T) {
	var last time.Duration
	s := staged(t, func(s *stage) { last = s.bars(s.bars(s.bars(0, 500*ms, 12)+150*ms, 500*ms, 12), 450*ms, 17) })
	s.wantRuns(t, 2500*ms)
	s.wantEven(t)
	if pulse := s.arrived[clockPulse][35*pulsesPerBeat]; (pulse - (last - 450*ms)).Abs() > 2*ms {
		t.Errorf("the pulse for the beat at %v came at %v", last-450*ms, pulse)
	}
}

func TestClockRunsThroughABreakAndStopsWithTheDrummer(t *testing.T) {
	s := staged(t, func(s *stage) {
		s.bars(0, 500*ms, 12)
		for at := s.bars(8*time.Second, 500*ms, 8) + 500*ms; at <= 20*time.Second; at += 500 * ms {
			s.beat(at, int(at/(500*ms)-1)%4+1, false) // a tracker that coasts for ever
		}
		s.bars(20*time.Second, 500*ms, 8)
	})
	s.wantRuns(t, 2500*ms, 22500*ms)
	stop := s.arrived[clockStop][0]
	if stop < 16*time.Second || stop > 16500*ms || slices.ContainsFunc(s.arrived[clockPulse], func(at time.Duration) bool { return at > stop && at < 22500*ms }) {
		t.Errorf("Stop came at %v, or pulses followed it", stop)
	}
}

func TestClockStartsAgainAtAnotherTempoOrACorrection(t *testing.T) {
	s := staged(t, func(s *stage) {
		last := s.bars(s.bars(0, 500*ms, 8), time.Second, 12)
		s.cues <- cue{kind: cueRestart}
		s.bars(last, time.Second, 2)
	})
	s.wantRuns(t, 2500*ms, 13*time.Second, 17*time.Second)
}

func TestClockDoesWithoutABarLineInTheEnd(t *testing.T) {
	s := staged(t, func(s *stage) {
		for i := range uncountedBeats + 2 {
			s.beat(time.Duration(i+1)*500*ms, 0, true)
		}
	})
	s.wantRuns(t, (uncountedBeats+1)*500*ms)
}

func TestClockDoesNotBurstAfterAStall(t *testing.T) {
	s := staged(t, func(s *stage) {
		last := s.bars(0, 500*ms, 8)
		s.stall.Store(int64(120 * ms))
		s.bars(last, 500*ms, 13)
	})
	pulses := s.arrived[clockPulse]
	for i := 1; i < len(pulses); i++ {
		if interval := pulses[i] - pulses[i-1]; interval < 14*ms {
			t.Errorf("an interval of %v at %v", interval, pulses[i])
		}
	}
	if pulse := pulses[15*pulsesPerBeat]; (pulse - 10*time.Second).Abs() > ms {
		t.Errorf("the pulse for 10 s came at %v", pulse)
	}
}
