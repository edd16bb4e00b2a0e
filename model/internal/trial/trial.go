// Package trial plays a list of hits to a stack, as the clock would.
package trial

import (
	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/stack"
)

// Play steps s until a second after the last hit. Each hit is heard latency
// after it falls, and each tick's output goes to onTick, which may be nil.
func Play(s *stack.Stack, hits []memory.Hit, latency memory.Seconds, onTick func(stack.Output)) {
	if len(hits) == 0 {
		return
	}
	end := hits[len(hits)-1].At + 1
	for tick := 1; memory.Seconds(tick)*stack.TickLength < end; tick++ {
		for len(hits) > 0 && hits[0].At+latency <= memory.Seconds(tick)*stack.TickLength {
			s.Hear(hits[0])
			hits = hits[1:]
		}
		if out := s.Step(); onTick != nil {
			onTick(out)
		}
	}
}
