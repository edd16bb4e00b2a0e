package beat

import (
	"math"
	"testing"
)

func TestGridGlidesOnlyTowardMuchTheSameBeat(t *testing.T) {
	for other, want := range map[grid]float64{
		{3.01, 0.5}: 3.01, {3.08, 0.5}: 3.02, {2.92, 0.51}: 2.98, // the same beat
		{3.25, 0.5}: 3.25, {3.08, 0.6}: 3.08, // the off-beat, and another tempo
	} {
		if got := (grid{1, 0.5}).toward(other, 0.02); math.Abs(got.anchor-want) > 1e-9 || got.period != other.period {
			t.Errorf("toward %v gives %v, want an anchor of %v", other, got, want)
		}
	}
}
