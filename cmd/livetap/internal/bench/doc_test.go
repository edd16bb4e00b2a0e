// Package bench measures the whole program, for the figures in
// docs/methods/performance.md. It needs Linux, and "make bench" runs it.
//
// Each benchmark is one experiment of a fixed size, whatever b.N is. The
// figures come as a table at the end.
package bench
