package hittext

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file holds the checks on lists that could mean two things.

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
		if l.cell(l.rows[0]) == "" { // pandas heads a nameless column with its number
			next.header = 0
		}
		*l = next
		list.warnf(`column %d seems to number the rows, so the times were taken from column %d; a header "time" settles it`, l.column, l.column+1)
	case !slices.IsSorted(values) && areWhole(values) && !areWhole(next.values()) && slices.IsSorted(next.values()) && next.holdsTimes():
		*l = next
		list.warnf(`column %d seems to hold notes or counts, so the times were taken from column %d; a header "time" settles it`, l.column, l.column+1)
	case len(values) > 1 && l.count(twoIntegers.MatchString) == len(values) && couldBeTwoColumns(*l):
		list.warnf(`the commas were read as decimal marks; if they part two columns, add a header such as "time,velocity"`)
	}
	return nil
}

func areWhole(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) })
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

// standSideBySide reports whether a list's only row is a series of times, rather
// than one time and its further columns.
func standSideBySide(row []string) bool {
	previous := math.Inf(-1)
	for _, cell := range row {
		value, _, ok := parseTime(strings.Trim(cell, "[](),"))
		if !ok || value <= previous {
			return false
		}
		previous = value
	}
	return len(row) > 2
}

// isTitle reports whether line i, which no time precedes, is a title or a header
// rather than a row, sound or damaged.
func isTitle(l layout, i int, cell string) bool {
	if !isTime(cell) {
		if isDamagedRow(l, i, cell) {
			return false
		}
		return cell == "" || strings.Trim(cell, "0123456789.,+- ") != "" || strings.Count(cell, "-") > 1
	}
	// "120 bpm groove" above bare times that start earlier.
	if l.separator != ' ' || i+1 >= len(l.rows) || len(l.rows[i]) <= len(l.rows[i+1]) || strings.ContainsAny(cell, ".,") {
		return false
	}
	values := l.values()
	return len(values) > 1 && values[0] > values[1]
}

// isDamagedRow recognises a row that has lost its time: by what stands for a
// missing value, or by having the shape of the next row and a time beside it.
func isDamagedRow(l layout, i int, cell string) bool {
	if slices.Contains([]string{"n/a", "na", "null", "none", "?"}, strings.ToLower(cell)) || spreadsheetError.MatchString(cell) {
		return true
	}
	if l.separator == ' ' || i+1 >= len(l.rows) || len(l.rows[i]) != len(l.rows[i+1]) {
		return false
	}
	for column, other := range l.rows[i] {
		if isTime(other) && strings.Contains(other, ".") && isTime(l.rows[i+1][column]) {
			return true
		}
	}
	return false
}

// checkUnit refuses times without a unit that no drummer plays in seconds.
func (list *List) checkUnit(entries []entry) error {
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
	if len(gaps) == 0 || gaps[(len(gaps)-1)/2] < longestUsualGap {
		return nil
	}
	if len(gaps) == 1 { // too little to go by
		if areWhole(values) {
			list.warnf(`the two times were read as seconds; if they are milliseconds, head their column "time (ms)"`)
		}
		return nil
	}
	return fmt.Errorf(`line %d: times such as %.40q, typically %.0f apart, look like milliseconds or samples rather than seconds; `+
		`convert them, or head their column "time (ms)" or "time (s)"`, entries[1].line, entries[1].cell, gaps[(len(gaps)-1)/2])
}
