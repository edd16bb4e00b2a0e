package ear

import "time"

// keyFeatures say how lately the player pressed a key, whose thump the microphone may hear. Each falls from 3.
type keyFeatures struct {
	Fresh   float32 // over the time by which a keyboard reports late
	Held    float32 // over the time until the key comes up again
	Tapping float32 // over several taps, so that the network knows to wait for the next
}

// keys remembers the latest press that the sound has reached, and one that it has not.
type keys struct{ last, next time.Duration }

const longAgo = -time.Hour

// HearKey notes a press at a time on the sample clock, which may lie a little before or after Now.
func (e *Ear) HearKey(at time.Duration) { e.keys.next = at }

// LastKey is the latest press up to Now.
func (e *Ear) LastKey() time.Duration { return e.keys.last }

func (k *keys) describe(f *keyFeatures, now time.Duration) {
	if k.next <= now {
		k.last = k.next
	}
	fading := func(half time.Duration) float32 {
		halves := float32(now-k.last) / float32(half)
		return 3 / (1 + halves*halves)
	}
	*f = keyFeatures{Fresh: fading(15 * time.Millisecond), Held: fading(90 * time.Millisecond), Tapping: fading(2 * time.Second)}
}
