// Package hittext reads lists of times as people and programs write them.
//
// It works out the encoding, the separator and the column from the content.
// Where a list could mean two things it warns or refuses, and never guesses
// silently.
package hittext

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"
)

// List is a hit list as it was understood.
type List struct {
	Times    []time.Duration // rising, to the microsecond
	Warnings []string
}

// entry is a time and where it stands.
type entry struct {
	line  int
	cell  string
	value float64
	unit  unit
}

// Read reads a list whose times may not pass latest.
func Read(r io.Reader, latest time.Duration) (List, error) {
	lines, err := readLines(r)
	if err != nil {
		return List{}, err
	}
	if len(lines) == 0 {
		return List{}, errors.New("the input is empty")
	}
	var list List
	l := chooseLayout(lines)
	if err := list.checkColumn(&l); err != nil {
		return List{}, err
	}
	entries, err := list.readColumn(lines, l)
	if err != nil {
		return List{}, err
	}
	if err := checkUnit(entries); err != nil {
		return List{}, err
	}
	for _, e := range entries {
		if e.unit == milliseconds {
			e.value /= 1000
		}
		if e.value > latest.Seconds() {
			return List{}, fmt.Errorf("line %d: %.40q is later than the limit of %g hours; times are seconds from the start", e.line, e.cell, latest.Hours())
		}
		list.Times = append(list.Times, time.Duration(math.Round(e.value*1e6))*time.Microsecond)
	}
	slices.Sort(list.Times)
	if list.Times = slices.Compact(list.Times); len(list.Times) < len(entries) {
		list.warnf("times that are listed again count as one hit; %d left out", len(entries)-len(list.Times))
	}
	return list, nil
}

func (list *List) warnf(format string, args ...any) {
	list.Warnings = append(list.Warnings, fmt.Sprintf(format, args...))
}

// checkColumn deals with tables whose first column of numbers may not be the times.
func (list *List) checkColumn(l *layout) error {
	next := *l
	next.column++
	values := l.values()
	distinct := len(slices.Compact(slices.Sorted(slices.Values(values))))
	switch {
	case l.unit == counts:
		return errors.New("the header says that the times count samples, frames or ticks: export them in seconds")
	case !l.holdsBareTimes() && next.holdsTimes() && l.separator == ',' && !l.named && 4*distinct < 3*len(values):
		return errors.New("commas seem to be both the decimal mark and the separator: save the list with semicolons or tabs")
	case l.header >= 0:
	case l.countsRows() && next.holdsBareTimes() && slices.IsSorted(next.values()) && !slices.Equal(values, next.values()):
		*l = next
		list.warnf(`column %d seems to number the rows, so the times were taken from column %d; a header "time" settles it`, l.column, l.column+1)
	case len(values) > 1 && l.count(twoIntegers.MatchString) == len(values) && couldBeTwoColumns(*l):
		list.warnf(`the commas were read as decimal marks; if they part two columns, add a header such as "time,velocity"`)
	}
	return nil
}

// couldBeTwoColumns reports whether cells such as 1,90 also make sense as whole
// seconds, each with a value.
func couldBeTwoColumns(l layout) bool {
	seen := map[string]bool{}
	for _, row := range l.rows {
		whole, fraction, found := strings.Cut(l.cell(row), ",")
		if found && (len(row) > 1 || seen[whole] || len(fraction) > 1 && fraction[0] == '0') {
			return false
		}
		seen[whole] = true
	}
	return true
}

func (list *List) readColumn(lines []line, l layout) ([]entry, error) {
	var entries []entry
	var blank []int
	for i, line := range lines {
		if i <= l.header || line.comment || l.header >= 0 && line.text == lines[l.header].text {
			continue
		}
		row := l.split(line.text)
		cell := l.cell(row)
		if l.separator == ' ' && l.column+1 < len(row) && isTime(cell+row[l.column+1]) && !isTime(row[l.column+1]) {
			cell += row[l.column+1] // 500 ms
		}
		value, stated, ok := parseTime(cell)
		switch {
		case len(entries) == 0 && l.header < 0 && isTitle(l, i, cell):
		case cell == "":
			blank = append(blank, line.number)
		case !ok:
			return nil, fmt.Errorf("line %d: %.40q is not a time in seconds; correct it, or start the line with # to leave it out", line.number, cell)
		case math.IsNaN(value) || math.IsInf(value, 0):
			return nil, fmt.Errorf("line %d: %.40q is not a finite time; correct or remove it", line.number, cell)
		case value < 0:
			return nil, fmt.Errorf("line %d: %.40q is negative; times are seconds from the start", line.number, cell)
		case stated == unstated:
			entries = append(entries, entry{line.number, cell, value, l.unit})
		default:
			entries = append(entries, entry{line.number, cell, value, stated})
		}
		if len(entries) == 1 && l.times == 1 && len(row) > 3 && !slices.ContainsFunc(row, func(c string) bool { return !isTime(c) }) {
			return nil, fmt.Errorf("line %d: the times stand side by side; put one on each line", line.number)
		}
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("line %d: %.40q is not a time, and none follows; a hit list has a time in seconds on each line", lines[0].number, lines[0].text)
	}
	if len(blank) > 0 {
		list.warnf("line %d: rows without a time were left out, %d in all", blank[0], len(blank))
	}
	return entries, nil
}

// isTitle reports whether line i, which no time precedes, is a title or a header
// rather than a row, sound or damaged.
func isTitle(l layout, i int, cell string) bool {
	if !isTime(cell) {
		return cell == "" || strings.Trim(cell, "0123456789.,+- ") != "" || strings.Count(cell, "-") > 1
	}
	// "120 bpm groove" above bare times that start earlier.
	if l.separator != ' ' || i+1 >= len(l.rows) || len(l.rows[i]) <= len(l.rows[i+1]) || strings.ContainsAny(cell, ".,") {
		return false
	}
	values := l.values()
	return len(values) > 1 && values[0] > values[1]
}

// checkUnit refuses times without a unit that no drummer plays in seconds.
func checkUnit(entries []entry) error {
	const longestUsualGap = 20 // seconds; as milliseconds it is shorter than any rhythm's
	var values, gaps []float64
	for _, e := range entries {
		if e.unit == unstated {
			values = append(values, e.value)
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	for i := 1; i < len(values); i++ {
		gaps = append(gaps, values[i]-values[i-1])
	}
	slices.Sort(gaps)
	if len(gaps) < 2 || gaps[(len(gaps)-1)/2] < longestUsualGap {
		return nil
	}
	return fmt.Errorf(`line %d: times such as %.40q, typically %.0f apart, look like milliseconds or samples rather than seconds; `+
		`convert them, or head their column "time (ms)" or "time (s)"`, entries[1].line, entries[1].cell, gaps[(len(gaps)-1)/2])
}
