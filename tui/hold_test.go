package tui

import (
	"slices"
	"testing"
	"time"
)

func TestHoldingIsNoDrumRollButFastTappingCounts(t *testing.T) {
	times := func(n int, gaps ...int) []int { return slices.Repeat(gaps, n) }
	for _, c := range []struct {
		name string
		gaps []int // milliseconds between presses
		want int
	}{
		{"held on X11", slices.Concat([]int{660}, times(100, 40)), 2},
		{"held on Windows", slices.Concat([]int{500}, times(50, 31, 47)), 2},
		{"held on macOS", slices.Concat([]int{500}, times(50, 83, 84)), 3},
		{"held over a slow link", slices.Concat([]int{500}, times(20, 30, 30, 30, 150, 0, 0)), 2},
		{"held, then tapped", slices.Concat(times(30, 33), times(4, 300)), 5},
		{"sixteenths at 150 BPM", times(32, 100), 33},
		{"a two-handed roll", times(8, 78, 90, 71, 85), 33},
		{"a bounce between taps", []int{300, 20, 130, 130}, 4},
	} {
		var filter holdFilter
		at, got := time.Unix(0, 0), 0
		for _, gap := range append([]int{0}, c.gaps...) {
			at = at.Add(time.Duration(gap) * time.Millisecond)
			if filter.isTap(at) {
				got++
			}
		}
		if got != c.want {
			t.Errorf("%s: %d taps, want %d", c.name, got, c.want)
		}
	}
}
