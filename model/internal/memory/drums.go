package memory

import (
	"math/bits"

	"github.com/livetap/livetap/internal/drum"
)

// drumSpans are the numbers of hits over which an echo's drums are judged.
var drumSpans = [...]int{6, 24}

// drumRecord is how well an echo has repeated the drums. A hit's strokes come
// after it, so each hit is entered when the next is heard.
type drumRecord struct {
	wrong   [drum.Kinds]uint32 // a bit for each hit, the latest lowest
	entries int
	echoed  drum.Set // what it expected of the latest hit
}

func (r *drumRecord) enter(played drum.Set) {
	differing := played ^ r.echoed
	for which := range r.wrong {
		r.wrong[which] = r.wrong[which]<<1 | uint32(differing>>which&1)
	}
	r.entries++
}

// wrongShare is the share of so many latest hits at which it had a drum wrong.
func (r *drumRecord) wrongShare(which, hits int) float32 {
	hits = min(hits, r.entries)
	return float32(bits.OnesCount32(r.wrong[which]&(1<<hits-1))) / float32(hits+1)
}

// wrongness is the mean of that over the drums and the long span.
func (r *drumRecord) wrongness() (mean float32) {
	for which := range r.wrong {
		mean += r.wrongShare(which, drumSpans[1]) / drum.Kinds
	}
	return mean
}

// HearStroke adds a drum to the latest hit.
func (m *Memory) HearStroke(which drum.Kind) {
	if m.hits.end > 0 {
		last := m.hits.get(m.hits.end - 1)
		last.drums = last.drums.With(which)
	}
}

func drumFlags(set drum.Set) (flags [drum.Kinds]float32) {
	for which := range flags {
		flags[which] = float32(set >> which & 1)
	}
	return flags
}
