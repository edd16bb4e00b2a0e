package studio

import "math"

// Drum is a family of instruments.
type Drum int

// The families, in the order of a hit's bands. Other is for clicks, blocks and bells.
const (
	Kick Drum = iota
	Snare
	Cymbal
	Other
)

// boomy sometimes adds the low, uneven tail that a drum raises in a live room.
func (d dice) boomy(v voice) voice {
	if d.chance(0.35) {
		boom := d.noise(d.between(-20, -5), v.modes[0].hz*d.scale(0.8, 2), d.scale(0.06, 0.3))
		boom.attack, boom.above, boom.metal = d.scale(0.003, 0.03), d.between(5, 16), d.IntN(2)
		boom.rattle = d.between(0, 0.5)
		v.washes = append(v.washes, boom)
	}
	return v
}

// noise draws a plain wash, for the drums below to adjust.
func (d dice) noise(dB, centreHz, decay float64) wash {
	w := wash{
		dB: dB, centreHz: centreHz, decay: decay, attack: d.scale(0.0001, 0.002),
		below: d.between(1, 9), above: d.between(2, 10), damping: d.between(0, 0.35),
		rattle: d.between(0, 0.25), rattleTime: d.scale(0.003, 0.03),
	}
	for zone := range w.colour {
		w.colour[zone] = 3 * d.NormFloat64()
	}
	return w
}

func (d dice) metal(dB, centreHz, decay float64) wash {
	w := d.noise(dB, centreHz, decay)
	w.metal, w.below, w.rattle = d.IntN(len(textureShares)), d.between(2, 10), d.between(0, 0.15)
	return w
}

// skin draws a drumhead's fundamental and overtones.
func (d dice) skin(hz, bend, decay float64) []mode {
	modes := []mode{{hz: hz, bend: bend, bendTime: d.scale(0.005, 0.05), attack: d.scale(0.0002, 0.004), decay: decay}}
	for range 1 + d.IntN(4) {
		overtone := modes[0]
		overtone.dB, overtone.hz = d.between(-25, -4), hz*d.scale(1.1, 4)
		overtone.bend, overtone.decay = bend/3, decay*d.scale(0.3, 1.3)
		modes = append(modes, overtone)
	}
	if d.chance(0.4) { // the other head beats against this one
		twin := modes[0]
		twin.dB, twin.hz, twin.decay = d.between(-8, 0), hz+d.between(-25, 25), decay*d.between(1, 1.5)
		modes = append(modes, twin)
	}
	return modes
}

func (d dice) kick() voice {
	thud := d.noise(d.between(-28, -8), d.scale(100, 300), d.scale(0.01, 0.09))
	beater := d.noise(d.between(-45, -12), d.scale(500, 5000), d.scale(0.002, 0.025))
	v := voice{drum: Kick, washes: []wash{thud, beater}, modes: d.skin(d.scale(40, 85), d.scale(0.15, 2.5), d.scale(0.025, 0.2))}
	if d.chance(0.3) { // the snare's wires buzz in sympathy
		buzz := d.noise(d.between(-55, -32), d.scale(2000, 6000), d.scale(0.03, 0.12))
		buzz.attack, buzz.rattle = d.scale(0.005, 0.03), d.between(0.1, 0.5)
		v.washes = append(v.washes, buzz)
	}
	return v
}

func (d dice) snare() voice {
	wires := d.noise(d.between(-22, -3), d.scale(800, 6000), d.scale(0.018, 0.14))
	wires.attack, wires.below = d.scale(0.0003, 0.006), d.between(0, 4)
	stick := d.noise(d.between(-20, -2), d.scale(400, 3000), d.scale(0.003, 0.025))
	head := d.skin(d.scale(150, 330), d.between(0, 0.3), d.scale(0.015, 0.12))
	return voice{drum: Snare, washes: []wash{wires, stick}, modes: head}
}

func (d dice) tom() voice {
	stick := d.noise(d.between(-28, -8), d.scale(300, 3000), d.scale(0.005, 0.07))
	head := d.skin(d.scale(65, 230), d.between(0.05, 0.5), d.scale(0.08, 0.4))
	return voice{drum: Snare, washes: []wash{stick}, modes: head}
}

func (d dice) closedHat() voice {
	hiss := d.metal(0, d.scale(4000, 16000), d.scale(0.008, 0.07))
	if d.chance(0.3) { // closed by the foot
		hiss.attack = d.scale(0.002, 0.012)
	}
	tap := d.noise(d.between(-25, -3), d.scale(300, 6000), d.scale(0.002, 0.02))
	return voice{drum: Cymbal, washes: []wash{hiss, tap}}
}

func (d dice) openHat() voice {
	sizzle := d.metal(0, d.scale(3500, 11000), d.scale(0.08, 0.6))
	sizzle.below, sizzle.damping = d.between(-1, 6), d.between(0, 0.6)
	sizzle.attack, sizzle.rattle = d.scale(0.0005, 0.025), d.between(0.05, 0.45)
	sizzle.rattleTime, sizzle.clashes = d.scale(0.002, 0.02), d.between(-5, 22)
	tap := d.noise(d.between(-14, 4), d.scale(1500, 9000), d.scale(0.003, 0.03))
	return voice{drum: Cymbal, washes: []wash{sizzle, tap}}
}

func (d dice) ride() voice {
	ring := d.metal(0, d.scale(2500, 8000), d.scale(0.25, 1.5))
	ring.metal, ring.below = 1+d.IntN(len(textureShares)-1), d.between(0, 6)
	ping := d.metal(d.between(-6, 10), d.scale(4000, 13000), d.scale(0.004, 0.09))
	return voice{drum: Cymbal, washes: []wash{ring, ping}}
}

func (d dice) crash() voice {
	bloom := d.metal(0, d.scale(2500, 7000), d.scale(0.3, 1.2))
	bloom.attack, bloom.clashes = d.scale(0.005, 0.12), d.between(-10, 10)
	strike := d.metal(d.between(-10, 2), d.scale(600, 5000), d.scale(0.03, 0.4))
	return voice{drum: Cymbal, washes: []wash{bloom, strike}}
}

// block draws a metronome's pip, a cross-stick, a cowbell or a clap.
func (d dice) block() voice {
	v, hz, decay := voice{drum: Other}, d.scale(350, 4000), d.scale(0.002, 0.06)
	for i := range d.IntN(4) {
		v.modes = append(v.modes, mode{dB: -6 * float64(i), hz: hz, attack: d.scale(0.00005, 0.001), decay: decay})
		hz *= d.between(1.3, 2.8)
	}
	if len(v.modes) == 0 || d.chance(0.5) {
		v.washes = []wash{d.noise(d.between(-20, 0), d.scale(500, 8000), d.scale(0.0003, 0.03))}
	}
	return v
}

// beep draws a tone or noise that is switched on and off. The switching off is no stroke.
func (d dice) beep() voice {
	v := voice{drum: Other, cutAt: d.scale(0.005, 0.15)}
	switch d.IntN(7) {
	case 0:
		v.washes = []wash{d.noise(0, d.scale(500, 8000), 1)}
		return v
	case 1: // an impulse
		v.cutAt, v.modes = d.scale(0.00001, 0.004), []mode{{hz: 100, attack: 0.00001, decay: 1}}
		return v
	case 2, 3:
		v.cutAt, v.smooth = d.scale(0.005, 0.025), d.between(1, 6)
	}
	hz, decay := d.scale(200, 4000), d.scale(0.05, 5)
	for k, last := 1.0, d.between(-12, 12); k <= max(1, last); k += 2 {
		v.modes = append(v.modes, mode{dB: -20 * math.Log10(k), hz: k * hz, attack: 0.00005, decay: decay})
	}
	return v
}

// creak draws a sound that is no stroke: a pedal, a stool, a stick brushing past.
func (d dice) creak() voice {
	w := d.metal(0, d.scale(150, 8000), d.scale(0.004, 0.06))
	w.attack, w.rattle = d.scale(0.003, 0.04), d.between(0, 0.6)
	return voice{drum: Other, washes: []wash{w}}
}
