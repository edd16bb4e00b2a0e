package audio

import "sync/atomic"

// ring is a queue from one goroutine to one other that never locks, waits or
// allocates.
type ring[T any] struct {
	slots         []T
	written, read atomic.Int64
}

func newRing[T any](size int) *ring[T] { return &ring[T]{slots: make([]T, size)} }

func (r *ring[T]) len() int { return int(r.written.Load() - r.read.Load()) }

func (r *ring[T]) free() int { return len(r.slots) - r.len() }

// push adds all of values, or none if they do not fit.
func (r *ring[T]) push(values ...T) bool {
	if len(values) > r.free() {
		return false
	}
	n := copy(r.slots[r.written.Load()%int64(len(r.slots)):], values)
	copy(r.slots, values[n:])
	r.written.Add(int64(len(values)))
	return true
}

// peek is the value that i others are ahead of.
func (r *ring[T]) peek(i int) T { return r.slots[(r.read.Load()+int64(i))%int64(len(r.slots))] }

// pop fills into, which must not be longer than the queue.
func (r *ring[T]) pop(into []T) {
	n := copy(into, r.slots[r.read.Load()%int64(len(r.slots)):])
	copy(into[n:], r.slots)
	r.drop(len(into))
}

func (r *ring[T]) drop(n int) { r.read.Add(int64(n)) }
