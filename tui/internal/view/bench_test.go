package view

import (
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/gdamore/tcell/v2"

	"github.com/livetap/livetap/realtime"
)

// sink is a terminal that takes everything and counts it.
type sink struct {
	size    tcell.WindowSize
	drained chan struct{}
	written int
}

func (s *sink) Start() error                          { return nil }
func (s *sink) Stop() error                           { return nil }
func (s *sink) Close() error                          { return nil }
func (s *sink) NotifyResize(func())                   {}
func (s *sink) WindowSize() (tcell.WindowSize, error) { return s.size, nil }
func (s *sink) Drain() error                          { close(s.drained); return nil }
func (s *sink) Read([]byte) (int, error)              { <-s.drained; return 0, io.EOF }
func (s *sink) Write(p []byte) (int, error)           { s.written += len(p); return len(p), nil }

// BenchmarkFrame measures a frame from snapshot to escape sequences.
func BenchmarkFrame(b *testing.B) {
	b.Setenv("TERM", "xterm-256color")
	b.Setenv("LC_ALL", "C.UTF-8")
	b.Setenv("NO_COLOR", "")
	var cycle []*realtime.Snapshot
	for now := time.Duration(0); now < 2400*ms; now += FrameLength {
		cycle = append(cycle, groove(24*time.Second+now))
	}
	for _, c := range []struct {
		width, height int
		waves         bool
	}{{80, 24, false}, {120, 40, false}, {200, 55, false}, {80, 24, true}, {200, 55, true}} {
		b.Run(fmt.Sprintf("%dx%d%s", c.width, c.height, either(c.waves, "-waves", "")), func(b *testing.B) {
			tty := &sink{size: tcell.WindowSize{Width: c.width, Height: c.height}, drained: make(chan struct{})}
			terminal, err := tcell.NewTerminfoScreenFromTty(tty)
			if err == nil {
				err = terminal.Init()
			}
			if err != nil {
				b.Fatal(err)
			}
			defer terminal.Fini()
			v, snapshot := New(terminal, true), new(realtime.Snapshot)
			b.ReportAllocs()
			for frame := 0; b.Loop(); frame++ {
				*snapshot = *cycle[frame%len(cycle)]
				v.Draw(snapshot, Mode{Waves: c.waves})
			}
			b.ReportMetric(float64(tty.written)/float64(b.N), "written-B/op")
			b.ReportMetric(100*float64(b.Elapsed())/float64(b.N)/float64(FrameLength), "%core")
		})
	}
}
