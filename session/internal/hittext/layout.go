package hittext

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
)

const (
	sampleLines  = 1000 // that the layout is worked out from
	mostPreamble = 50   // lines before the header
)

// layout is one way to read a list as a table.
type layout struct {
	separator rune
	column    int
	header    int // the index of the line that names the column, or -1
	unit      unit

	rows  [][]string // of the sample; nil for comments and down to the header
	times int        // how many of them have a time in the column
	named bool       // the header has as many cells as the rows, and several
}

// chooseLayout tries each separator. Among equals the comma comes last, so that
// 1,5 is a number unless the file shows otherwise.
func chooseLayout(lines []line) layout {
	lines = lines[:min(len(lines), sampleLines)]
	best := layoutFor(lines, '\t')
	for _, separator := range ";| ," {
		if other := layoutFor(lines, separator); other.beats(best) {
			best = other
		}
	}
	return best
}

var twoIntegers = regexp.MustCompile(`^\d+,\d+$`)

func (l layout) beats(other layout) bool {
	switch {
	case l.times == 0 || other.times == 0:
		return l.times > 0
	case l.named != other.named:
		return l.named
	case l.separator == ',' && other.count(twoIntegers.MatchString)*2 > l.times:
		return false // a stray line does not turn decimal commas into separators
	case l.separator == ',' && other.count(isGrouped) == other.times:
		return true // 1.500,100 is a time and a velocity
	case l.times != other.times:
		return l.times > other.times
	}
	return l.column < other.column
}

func layoutFor(lines []line, separator rune) layout {
	l := layout{separator: separator, header: -1, rows: make([][]string, len(lines))}
	for i, line := range lines {
		if !line.comment {
			l.rows[i] = l.split(line.text)
		}
	}
	if !l.findHeader(lines) {
		l.findColumn()
	}
	l.times = l.count(isTime)
	return l
}

// findHeader looks for the last line that names a column of times.
func (l *layout) findHeader(lines []line) bool {
	const mostRowsAbove = 3 // titles that start with a number
	for i, line := range slices.Backward(lines[:min(len(lines), mostPreamble)]) {
		names := l.split(line.text)
		if slices.ContainsFunc(names, isTime) {
			continue
		}
		best := 0
		for column, name := range names {
			h := parseHeading(name)
			if h.rank <= best {
				continue
			}
			above, below := layout{column: column, rows: l.rows[:i]}, layout{column: column, rows: l.rows[i+1:]}
			// A name below rows of times is a label or a repeated header.
			if n := above.count(isTime); !below.holdsTimes() || n > mostRowsAbove || n > 0 && (line.comment || above.holdsBareTimes()) {
				continue
			}
			if h.rank == 1 && below.countsRows() { // "hit" above 1, 2, 3
				continue
			}
			best, l.column, l.unit = h.rank, column, h.unit
		}
		if best > 0 {
			l.header = i
			clear(l.rows[:i+1])
			l.named = len(names) > 1 && slices.ContainsFunc(l.rows, func(row []string) bool { return len(row) == len(names) })
			return true
		}
	}
	return false
}

// findColumn takes the first column that holds times.
func (l *layout) findColumn() {
	const mostColumns = 64
	for l.column = 0; l.column < mostColumns; l.column++ {
		if l.holdsTimes() {
			return
		}
	}
	l.column = 0
}

// holdsTimes reports whether at least half the rows, from the first time on,
// have a time in the column.
func (l layout) holdsTimes() bool {
	rows, times, all := 0, 0, 0
	for _, row := range l.rows {
		if isTime(l.cell(row)) {
			times++
		}
		if times > 0 && row != nil {
			rows++
		}
		if slices.ContainsFunc(row, isTime) {
			all++
		}
	}
	return times > 0 && 2*times >= rows && 4*times >= all
}

// holdsBareTimes reports whether the column has a number with decimals, which
// unlike "120" or "2024" is unlikely to be part of a title.
func (l layout) holdsBareTimes() bool {
	return l.count(func(cell string) bool { return isTime(cell) && strings.ContainsAny(cell, ".,") }) > 0
}

// values lists the numbers in the column.
func (l layout) values() []float64 {
	var values []float64
	for _, row := range l.rows {
		if value, _, ok := parseTime(l.cell(row)); ok {
			values = append(values, value)
		}
	}
	return values
}

// countsRows reports whether the column runs 0, 1, 2 or 1, 2, 3, in any order.
func (l layout) countsRows() bool {
	values := l.values()
	slices.Sort(values)
	for i, value := range values {
		if value != values[0]+float64(i) {
			return false
		}
	}
	return len(values) >= 3 && (values[0] == 0 || values[0] == 1) && !l.holdsBareTimes()
}

func (l layout) count(matches func(cell string) bool) int {
	n := 0
	for _, row := range l.rows {
		if matches(l.cell(row)) {
			n++
		}
	}
	return n
}

func (l layout) cell(row []string) string {
	if l.column < len(row) {
		return row[l.column]
	}
	return ""
}

var trailingComment = regexp.MustCompile(`\s+(#|//)[^\t,;]*$`)

// split cuts a line into trimmed cells.
func (l layout) split(text string) []string {
	if strings.ContainsAny(text, "#/") {
		text = trailingComment.ReplaceAllString(text, "")
	}
	cells := strings.Split(text, string(l.separator))
	if l.separator == ' ' {
		cells = strings.Fields(text)
	} else if strings.Contains(text, `"`) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes = l.separator, true
		if quoted, err := reader.Read(); err == nil {
			cells = quoted
		}
	}
	for i, cell := range cells {
		// Spreadsheets mark text as 'text or ="text".
		cells[i] = strings.Trim(cell, " \t\v\f\"'=")
	}
	return cells
}
