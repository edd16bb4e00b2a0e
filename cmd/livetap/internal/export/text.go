// Package export writes a session's events in formats that other programs open.
package export

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/cmd/livetap/internal/report"
	"github.com/livetap/livetap/cmd/livetap/internal/words"
	"github.com/livetap/livetap/session"
)

// Select returns the events of the given kinds in the order that they sound.
func Select(events []session.Event, kinds []session.Kind) []session.Event {
	chosen := slices.DeleteFunc(slices.Clone(events), func(e session.Event) bool { return !slices.Contains(kinds, e.Kind) })
	slices.SortStableFunc(chosen, func(a, b session.Event) int { return cmp.Compare(a.At, b.At) })
	return chosen
}

// Audacity writes a label track: a region for each gap, a point for all else.
func Audacity(out io.Writer, events []session.Event) error {
	buffered := bufio.NewWriter(out)
	for _, e := range events {
		if _, err := fmt.Fprintf(buffered, "%s\t%s\t%s\n", seconds(e.At), seconds(e.At+e.Length), label(e)); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

func label(e session.Event) string {
	if e.Kind == session.Control {
		return words.Printable(strings.TrimSpace(string(e.Setting) + " " + e.Value))
	}
	return e.Kind.String()
}

// CSV writes a row for each event. A cell is empty where its column does not
// apply to the event's type.
func CSV(out io.Writer, events []session.Event) error {
	table := csv.NewWriter(out)
	err := table.Write([]string{"at", "type", "now", "strength", "low", "middle", "high", "confidence", "level", "length", "change"})
	for i := 0; err == nil && i < len(events); i++ {
		err = table.Write(row(events[i]))
	}
	table.Flush()
	return cmp.Or(err, table.Error())
}

func row(e session.Event) []string {
	var strength, low, middle, high, confidence, level, length, change string
	switch e.Kind {
	case session.Onset:
		strength = number(e.Strength)
		if e.Bands != [3]float32{} {
			low, middle, high = number(e.Bands[0]), number(e.Bands[1]), number(e.Bands[2])
		}
	case session.Tap:
		confidence = number(e.Confidence)
	case session.Beta:
		level = number(e.Level)
	case session.Gap:
		length = seconds(e.Length)
	case session.Control:
		change = report.SpreadsheetText(label(e))
	}
	return []string{seconds(e.At), e.Kind.String(), seconds(e.Now), strength, low, middle, high, confidence, level, length, change}
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 6, 64) }

func number(value float32) string { return strconv.FormatFloat(float64(value), 'g', -1, 32) }
