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
	mostColumns  = 256
	mostChoices  = 8 // that a refusal shows
)

// table is a list cut into cells.
type table struct {
	separator rune
	width     int
	header    line   // empty without one
	rows      []line // below it, without comments
}

func newTable(lines []line, wanted string) table {
	t := table{separator: separatorOf(lines[:min(len(lines), sampleLines)], wanted)}
	for i := range lines {
		lines[i].cells = split(lines[i].text, t.separator)
	}
	if i := findHeader(lines, wanted); i >= 0 {
		t.header, lines = lines[i], lines[i+1:]
	}
	t.rows = slices.DeleteFunc(lines, func(l line) bool { return l.comment || l.text == t.header.text })
	for _, row := range t.rows[:min(len(t.rows), sampleLines)] {
		if row.timed() {
			t.width = max(t.width, min(len(row.cells), mostColumns))
		}
	}
	if t.width == 1 {
		t.header.cells = []string{strings.Trim(t.header.text, " \t\"")}
	}
	return t
}

// headed reports whether the header has a name for each column, and so is no mere title.
func (t table) headed() bool {
	return t.width > 1 && len(t.header.cells) > 1 && strings.Join(t.header.cells[1:], "") != "" &&
		(len(t.header.cells) == t.width || len(t.header.cells) > t.width && t.separator != ' ')
}

// separatorOf takes the first separator that brings times to light. Spaces come last, since names hold them.
func separatorOf(lines []line, wanted string) rune {
	count := func(separator rune) (timed, parted int) {
		for _, l := range lines {
			if cells := split(l.text, separator); !l.comment && slices.ContainsFunc(cells, isTime) {
				timed++
				if len(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })) > 1 {
					parted++
				}
			}
		}
		return timed, parted
	}
	bySpaces, _ := count(' ')
	commasPart := wanted == "2" || !commasAreInNumbers(lines, bySpaces) // asking for a second column makes two of 36,1
	for _, separator := range "\t;|," {
		timed, parted := count(separator)
		if (timed > bySpaces || parted > 0 && 2*timed >= bySpaces) && (separator != ',' || commasPart) {
			return separator
		}
	}
	return ' '
}

// commasAreInNumbers reports whether 1,5 is one number, as it is unless a header or most rows show otherwise.
func commasAreInNumbers(lines []line, timed int) bool {
	var all, decimal, grouped int
	for _, l := range lines {
		if commaInHeader.MatchString(l.text) {
			return false
		}
		for _, cell := range split(l.text, ' ') {
			if l.comment || !digitAndComma.MatchString(cell) {
				continue
			}
			if all++; isGrouped(cell) {
				grouped++
			} else if isTime(cell) {
				decimal++
			}
		}
	}
	return 2*decimal > all || decimal+grouped == all && grouped < timed // 1.500,100 throughout is a time and a velocity
}

// findHeader takes the last line that names the times and has none above it, or else the line above the first number.
func findHeader(lines []line, wanted string) int {
	const mostRowsAbove = 3 // titles that start with a number
	for i, l := range slices.Backward(lines[:min(len(lines), mostPreamble)]) {
		for c, name := range l.cells {
			if n, _, _ := parseName(name); (n == fully || wanted != "" && strings.EqualFold(name, wanted)) && !l.timed() {
				above := newColumn(c, lines[:i])
				if newColumn(c, lines[i+1:]).filled && !above.decimals && len(above.values) <= mostRowsAbove && (len(above.values) == 0 || !l.comment) {
					return i
				}
			}
		}
	}
	first := slices.IndexFunc(lines, line.timed)
	if first >= 0 && first+1 < len(lines) && isNumberedTitle(lines[first], lines[first+1]) {
		return first
	}
	return first - 1
}

// isNumberedTitle recognises "120 bpm groove" above earlier times, and the ",0" with which pandas heads a nameless column.
func isNumberedTitle(l, next line) bool {
	number, _, _ := parseTime(l.cell(0))
	time, _, ok := parseTime(next.cell(0))
	return ok && number > time && len(l.cells) > len(next.cells) && !strings.ContainsAny(l.cell(0), ".,") ||
		l.cell(0) == "" && l.cell(1) == "0" && next.cell(0) == "0"
}

var (
	commaInHeader   = regexp.MustCompile(`^\D*[^\d\s],[^\d\s]\D*$|(?i)^"?time\D*,\D*$`)
	digitAndComma   = regexp.MustCompile(`\d,|,\d`)
	typedRow        = regexp.MustCompile(`^ *\d*[.,]\d+ [^\t]*$`) // added by hand, with a space for the tab
	trailingComment = regexp.MustCompile(`\s+(#|//)[^\t,;]*$`)
	spacedUnit      = regexp.MustCompile(`(?i) +([(\[]\pL+[)\]]|(?:ms|s|secs?|seconds?)(?:\s|$))`)
)

// split cuts a line into trimmed cells.
func split(text string, separator rune) []string {
	if strings.ContainsAny(text, "#/") {
		text = trailingComment.ReplaceAllString(text, "")
	}
	if separator == '\t' && typedRow.MatchString(text) {
		separator = ' '
	}
	cells := strings.Split(text, string(separator))
	if whole := strings.TrimSpace(text); separator == ' ' && isTime(whole) {
		cells = []string{whole} // also 1 500,5
	} else if separator == ' ' {
		cells = strings.Fields(spacedUnit.ReplaceAllString(text, "$1"))
	} else if strings.Contains(text, `"`) {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes = separator, true
		if quoted, err := reader.Read(); err == nil {
			cells = quoted
		}
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, " \t\v\f\"'=") // spreadsheets mark text as 'text or ="text"
	}
	return cells
}

// keepOnsets leaves out the other events of a session that was exported, and counts
// them. A label that a person has added stays.
func (t *table) keepOnsets(isOtherEvent func(word string) bool) int {
	all := len(t.rows)
	if i := slices.IndexFunc(t.rows, func(l line) bool { return l.timed() && slices.Contains(l.cells, "onset") }); i >= 0 {
		labels := slices.Index(t.rows[i].cells, "onset")
		t.rows = slices.DeleteFunc(t.rows, func(l line) bool {
			first, _, _ := strings.Cut(l.cell(labels), " ")
			return isOtherEvent(first)
		})
	}
	return all - len(t.rows)
}
