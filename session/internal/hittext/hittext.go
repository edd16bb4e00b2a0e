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
	if err := list.checkUnit(entries); err != nil {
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
			if endsInDecimals.MatchString(cell) {
				list.warnf("line %d: %.40q was taken for a title, not a time", line.number, cell)
			}
		case len(entries) == 0 && i == l.header+1 && cell == "-" && !slices.ContainsFunc(row, isTime): // a row of units
		case cell == "":
			blank = append(blank, line.number)
		case !ok:
			return nil, fmt.Errorf("line %d: %.40q is not a time in seconds; correct it, or remove the line", line.number, cell)
		case math.IsNaN(value) || math.IsInf(value, 0):
			return nil, fmt.Errorf("line %d: %.40q is not a finite time; correct or remove it", line.number, cell)
		case value < 0:
			return nil, fmt.Errorf("line %d: %.40q is negative; times are seconds from the start", line.number, cell)
		case stated == unstated:
			entries = append(entries, entry{line.number, cell, value, l.unit})
		default:
			entries = append(entries, entry{line.number, cell, value, stated})
		}
		if len(entries) == 1 && l.times == 1 && standSideBySide(row) {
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
