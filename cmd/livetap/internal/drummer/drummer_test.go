package drummer

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/livetap/livetap/session"
)

const ms = time.Millisecond

var wholeSession = session.Span{To: time.Hour}

// every repeats an event from one millisecond to another.
func every(log *session.Log, e session.Event, step, from, to int) {
	for at := from; at < to; at += step {
		e.At = time.Duration(at) * ms
		log.Events = append(log.Events, e)
	}
}

var (
	beat  = session.Event{Kind: session.Beat}
	hit   = session.Event{Kind: session.Onset}
	kick  = session.Event{Kind: session.Stroke, Drum: session.Kick}
	snare = session.Event{Kind: session.Stroke, Drum: session.Snare}
)

func TestTheModelsErrorsAreNotTheDrummers(t *testing.T) {
	for name, addBeats := range map[string]func(*session.Log){
		"20 ms late":           func(log *session.Log) { every(log, beat, 500, 20, 60000) },
		"half tempo for a bit": func(log *session.Log) { every(log, beat, 1000, 0, 15000); every(log, beat, 500, 15000, 60000) },
		"a wrong start":        func(log *session.Log) { every(log, beat, 375, 0, 6000); every(log, beat, 500, 6000, 60000) },
		"a slip":               func(log *session.Log) { every(log, beat, 500, 0, 30000); every(log, beat, 500, 30250, 60000) },
		"going on alone":       func(log *session.Log) { every(log, beat, 500, 0, 60000); every(log, beat, 540, 60000, 70000) },
	} {
		log := &session.Log{}
		every(log, kick, 1000, 0, 60000)
		every(log, snare, 1000, 515, 60000)
		addBeats(log)
		p := Measure(log, wholeSession)
		const want = "The tempo held at 120 BPM. The snare lands 15 ms after the kick. Strokes vary by 8 ms around the pulse."
		if got := strings.Join(p.Sentences(), " "); got != want || p.Drums[session.Kick].SDMS > 1 || p.Drums[session.Cymbal].Known() {
			t.Errorf("%s: %s Kick SD %.1f", name, got, p.Drums[session.Kick].SDMS)
		}
	}
}

func TestANewTempoIsNotRushing(t *testing.T) {
	log := &session.Log{}
	for _, e := range []session.Event{beat, hit} {
		every(log, e, 600, 0, 30000)
		every(log, e, 400, 34000, 60000)
	}
	if p := Measure(log, wholeSession); math.Round(p.StartBPM) != 100 || math.Round(p.EndBPM) != 150 || p.Departures != nil || math.Abs(p.Drift()) > 0.001 {
		t.Errorf("%q, drift %v", p.Sentences(), p.Drift())
	}
}

func TestSwungSixteenthsInThree(t *testing.T) {
	log := &session.Log{}
	every(log, hit, 400, 0, 30000)
	every(log, hit, 400, 240, 30000)
	for i := range 36 {
		log.Events = append(log.Events, session.Event{Kind: session.Beat, At: time.Duration(i) * 800 * ms, Count: 1 + i%3})
	}
	if p := Measure(log, wholeSession); p.Swing != (Swing{0.6, true}) || p.Meter != 3 || p.All.SDMS > 1 {
		t.Errorf("%+v in %d, SD %.1f", p.Swing, p.Meter, p.All.SDMS)
	}
}

func TestLooseTimingIsNotSwing(t *testing.T) {
	random, log := rand.New(rand.NewPCG(3, 4)), &session.Log{}
	every(log, hit, 300, 600, 120000)
	for i := range log.Events {
		log.Events[i].At += time.Duration(28 * random.NormFloat64() * float64(ms))
	}
	every(log, beat, 600, 0, 120000)
	if p := Measure(log, wholeSession); p.Swing.Share != 0.5 || math.Abs(p.All.SDMS-28) > 5 {
		t.Errorf("%q", p.Sentences())
	}
}

func TestNothingIsSaidOfHitsThatIgnoreTheBeat(t *testing.T) {
	random, log := rand.New(rand.NewPCG(1, 2)), &session.Log{}
	every(log, beat, 500, 0, 60000)
	if Measure(log, wholeSession) != nil {
		t.Error("a report without hits")
	}
	for range 300 {
		log.Events = append(log.Events, session.Event{Kind: session.Onset, At: time.Duration(random.IntN(60000)) * ms})
	}
	if p := Measure(log, wholeSession); p != nil {
		t.Error(p.Sentences())
	}
}
