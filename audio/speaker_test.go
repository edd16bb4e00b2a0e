package audio

import (
	"errors"
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

const outputDelay = 30 * time.Millisecond

// drainer makes a stereo speaker's callbacks, on a clock of its own.
type drainer struct {
	*Speaker
	host  *fakeHost
	block []float32
	next  instant // when the next block will sound
}

func newDrainer(t *testing.T, streamRate SampleRate) *drainer {
	fake := useFakeHost(t)
	fake.refuse = func(format streamFormat) error {
		if format.rate != 48000 {
			return errors.New("invalid sample rate")
		}
		return nil
	}
	s, err := OpenSpeaker(SpeakerConfig{StreamRate: streamRate})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return &drainer{Speaker: s, host: fake, block: make([]float32, 2*s.Rate().Frames(blockLength))}
}

func (d *drainer) step() {
	d.host.callback(d.block, d.next.add(-outputDelay), d.next, false)
	d.next = d.next.add(blockLength)
}

// hear returns the right channel of some blocks.
func (d *drainer) hear(blocks int) (sound []float32) {
	for range blocks {
		d.step()
		for i := 1; i < len(d.block); i += 2 {
			sound = append(sound, d.block[i])
		}
	}
	return sound
}

func TestSoundsArePlacedToTheSample(t *testing.T) {
	for _, frame := range []Frames{500, 959, 960, 1234} {
		d := newDrainer(t, 0)
		click := Click(d.Rate())
		d.Schedule(click, d.next.add(d.Rate().Duration(frame)).time())
		start := int(frame) - len(click.Samples)/2
		if sound := d.hear(5); !slices.Equal(sound[start:][:len(click.Samples)], click.Samples) {
			t.Errorf("the click is not centred on frame %d", frame)
		}
		if d.Delay() != outputDelay+blockLength {
			t.Errorf("the delay is %v", d.Delay())
		}
	}
}

func TestStaleSoundsAreDropped(t *testing.T) {
	d := newDrainer(t, 0)
	d.hear(20)
	d.Schedule(Click(d.Rate()), d.next.add(200*time.Millisecond).time())
	d.Schedule(Sound{Samples: []float32{0.25}}, d.next.add(1100*time.Millisecond).time())
	d.next = d.next.add(time.Second)
	sound := d.hear(50)
	if slices.Max(sound) != 0.25 || sound[d.Rate().Frames(100*time.Millisecond)] != 0.25 {
		t.Errorf("the loudest sample is %v, at %d", slices.Max(sound), slices.Index(sound, slices.Max(sound)))
	}
}

func TestStreamIsResampledAndOnTime(t *testing.T) {
	const rate, hz, lead = 44100, 440, 50 * time.Millisecond
	d := newDrainer(t, rate)
	tone := make([]float32, rate)
	for i := range tone {
		tone[i] = float32(math.Sin(2 * math.Pi * hz * float64(i) / rate))
	}
	d.Stream(tone, d.next.add(lead).time())
	for i, got := range d.hear(100)[d.Rate().Frames(lead):] {
		if want := math.Sin(2 * math.Pi * hz * float64(i) / float64(d.Rate())); math.Abs(float64(got)-want) > 0.01 {
			t.Fatalf("sample %d is %v, want %v", i, got, want)
		}
	}
}

func TestSpeakerNoticesAStall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := newDrainer(t, 0)
		d.step()
		began := time.Now()
		for d.Check() == nil && time.Since(began) < time.Minute {
			time.Sleep(250 * time.Millisecond)
		}
		if !errors.Is(d.Check(), ErrStalled) || time.Since(began) > 2*time.Second {
			t.Errorf("got %v after %v", d.Check(), time.Since(began))
		}
	})
}

func TestPlaybackAllocatesNothing(t *testing.T) {
	d := newDrainer(t, 44100)
	click, samples := Click(d.Rate()), make([]float32, 441)
	if n := testing.AllocsPerRun(100, func() {
		d.Schedule(click, d.next.add(outputDelay).time())
		d.Stream(samples, d.next.add(outputDelay).time())
		d.step()
	}); n != 0 {
		t.Errorf("%v allocations a block", n)
	}
}
