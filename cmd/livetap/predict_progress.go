package main

import (
	"fmt"
	"io"
	"strings"
	"time"
)

// progress is a line on the terminal that says how far a long input has got.
type progress struct {
	terminal io.Writer     // nil if nothing is to be shown
	total    time.Duration // zero if unknown
	due      time.Time
	width    int // of the line that is showing
}

// newProgress stays silent unless messages go to a terminal and the log does not.
func newProgress(messages, log io.Writer, total time.Duration) *progress {
	const quickRun = 500 * time.Millisecond
	p := &progress{total: total, due: time.Now().Add(quickRun)}
	if isTerminal(messages) && !isTerminal(log) {
		p.terminal = messages
	}
	return p
}

func (p *progress) show(done time.Duration, now time.Time) {
	const every = 200 * time.Millisecond
	if p.terminal == nil || now.Before(p.due) {
		return
	}
	line := fmt.Sprintf("predicting: %v", done.Truncate(time.Second))
	if p.total >= done && p.total > 0 {
		line += fmt.Sprintf(" of %v (%.0f%%)", p.total.Truncate(time.Second), 100*done.Seconds()/p.total.Seconds())
	}
	p.due, p.width = now.Add(every), max(p.width, len(line))
	_, _ = fmt.Fprintf(p.terminal, "\r%-*s", p.width, line)
}

func (p *progress) clear() {
	if p.width > 0 {
		_, _ = fmt.Fprintf(p.terminal, "\r%s\r", strings.Repeat(" ", p.width))
	}
}
