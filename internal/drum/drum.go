// Package drum names the three drums that every stage tells apart.
package drum

import (
	"iter"
	"slices"
	"strings"
	"time"
)

// SameHit is how soon after a hit a stroke counts as part of it, and likewise
// after a stroke on the same drum.
const SameHit = 50 * time.Millisecond

// MaxSensitivity is how many steps the sensitivity goes each way from zero.
const MaxSensitivity = 5

// Kind is one of the drums.
type Kind uint8

// The drums, from low to high like the bands of a hit.
const (
	Kick   Kind = iota
	Snare       // also toms, rim and claps
	Cymbal      // also the hi-hat and its pedal

	Kinds = 3
)

var names = [Kinds]string{Kick: "kick", Snare: "snare", Cymbal: "cymbal"}

// String is the drum's name in the log, or empty for no known drum.
func (k Kind) String() string {
	if k >= Kinds {
		return ""
	}
	return names[k]
}

// Named is the drum whose String is name.
func Named(name string) (Kind, bool) {
	i := slices.Index(names[:], name)
	return Kind(i), i >= 0
}

// Note is the General MIDI note that plays the drum.
func Note(k Kind) uint8 { return [Kinds]uint8{Kick: 36, Snare: 38, Cymbal: 42}[k] }

// OfNote sorts General MIDI's percussion, and the notes that electronic kits add.
func OfNote(note uint8) Kind {
	switch note {
	case 35, 36:
		return Kick
	case 22, 26, 42, 44, 46, // hi-hats, with the edges that kits send
		49, 51, 52, 53, 55, 57, 59, // cymbals
		54, 69, 70, 80, 81: // tambourine, shakers and triangle
		return Cymbal
	}
	return Snare // kits send 58 for the rim of a tom
}

// Set is some of the drums. The zero value is none.
type Set uint8

// Has reports whether k is in the set.
func (s Set) Has(k Kind) bool { return s&(1<<k) != 0 }

// With is the set with k added.
func (s Set) With(k Kind) Set { return s | 1<<k }

// All yields the set's drums from low to high.
func (s Set) All() iter.Seq[Kind] {
	return func(yield func(Kind) bool) {
		for k := range Kind(Kinds) {
			if s.Has(k) && !yield(k) {
				return
			}
		}
	}
}

// String joins the names, as in "kick+cymbal".
func (s Set) String() string {
	var parts []string
	for k := range s.All() {
		parts = append(parts, k.String())
	}
	return strings.Join(parts, "+")
}
