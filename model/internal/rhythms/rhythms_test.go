package rhythms

import (
	"slices"
	"testing"
)

func TestPerformancesAreSeededAndInOrder(t *testing.T) {
	for seed := range uint64(500) {
		hits := Performance(seed, 30)
		if len(hits) < 2 || !slices.Equal(hits, Performance(seed, 30)) || slices.Equal(hits, Performance(seed+1, 30)) {
			t.Fatalf("seed %d: %d hits that the seed does not fix", seed, len(hits))
		}
		for i := range hits[1:] {
			if gap := hits[i+1].At - hits[i].At; !(gap >= fusion && gap < 30) {
				t.Fatalf("seed %d: a gap of %g s", seed, gap)
			}
		}
	}
}
