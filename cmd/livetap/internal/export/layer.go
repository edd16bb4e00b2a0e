// Package export writes a session's events in formats that other programs open.
package export

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/internal/smf"
	"github.com/livetap/livetap/session"
)

// Keys of the General MIDI drum kit.
const (
	unusedKey = 12 // below every kit, so it shows in a DAW and makes no sound
	handClap  = 39
	cowbell   = 56
	highAgogo = 67
	claves    = 75
)

// Layer is one thing that can be exported. A tap's drums and a beat's count are
// layers of their own, so that a label "tap" or "beat" is always just that.
type Layer struct {
	Name  string
	kind  session.Kind
	label func(session.Event) string // nil for the Name; empty to leave the event out
	track string                     // in a MIDI file; empty for a marker
	keys  func(session.Event) []uint8
}

// Layers is all of them. The last, a level, suits only CSV.
var Layers = []Layer{
	{"onset", session.Onset, nil, smf.HitsTrack, loudestBand},
	{"tap", session.Tap, nil, "Predicted taps", key(claves)},
	{"rest", session.Rest, nil, "Predicted rests", key(unusedKey)},
	{"beat", session.Beat, nil, "Predicted beats", key(cowbell)},
	{"key", session.Key, nil, "Player", key(handClap)},
	{"stroke", session.Stroke, strokeLabel, "Heard drums", drumKeys},
	{"drums", session.Tap, drumsLabel, "Predicted drums", drumKeys},
	{"count", session.Beat, countLabel, "Predicted bars", barKey},
	{Name: "gap", kind: session.Gap},
	{Name: "control", kind: session.Control, label: change},
	{Name: "beta", kind: session.Beta},
}

func strokeLabel(e session.Event) string { return "stroke " + e.Drum.String() }

func drumsLabel(e session.Event) string {
	if e.Drums == 0 {
		return ""
	}
	return "drums " + e.Drums.String()
}

func countLabel(e session.Event) string {
	if e.Count <= 0 {
		return ""
	}
	return "count " + strconv.Itoa(e.Count)
}

func change(e session.Event) string {
	return words.Printable(strings.TrimSpace(string(e.Setting) + " " + e.Value))
}

func key(key uint8) func(session.Event) []uint8 {
	return func(session.Event) []uint8 { return []uint8{key} }
}

func loudestBand(e session.Event) []uint8 {
	if e.Bands == [3]float32{} {
		return []uint8{drum.Note(drum.Snare)}
	}
	return []uint8{drum.Note(drum.Kind(slices.Index(e.Bands[:], slices.Max(e.Bands[:]))))}
}

func drumKeys(e session.Event) (keys []uint8) {
	for which := range drumsOf(e).All() {
		keys = append(keys, drum.Note(which))
	}
	return keys
}

func drumsOf(e session.Event) session.Drums {
	if e.Kind == session.Stroke {
		return e.Drums.With(e.Drum)
	}
	return e.Drums
}

func barKey(e session.Event) []uint8 {
	if e.Count != 1 {
		return nil
	}
	return []uint8{highAgogo}
}

// Item is an event as one layer shows it.
type Item struct {
	session.Event
	layer *Layer
	label string
}

// Select returns what the layers show of events, in the order that it sounds.
func Select(events []session.Event, layers []Layer) (items []Item) {
	for _, e := range events {
		for i := range layers {
			if layers[i].kind != e.Kind {
				continue
			}
			item := Item{e, &layers[i], layers[i].Name}
			if item.layer.label != nil {
				item.label = item.layer.label(e)
			}
			if item.label != "" {
				items = append(items, item)
			}
		}
	}
	slices.SortStableFunc(items, func(a, b Item) int { return cmp.Compare(a.At, b.At) })
	return items
}
