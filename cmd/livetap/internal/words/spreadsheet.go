package words

import (
	"regexp"
	"strings"
	"sync"
)

// notText matches what a spreadsheet would run as a formula or turn into a
// number, a date or a truth value. Where cells end at semicolons, a formula can
// also start after one.
var notText = sync.OnceValue(func() *regexp.Regexp {
	const month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`
	return regexp.MustCompile(`(?i)^\s*(` + `[=+\-@＝＋－＠]` + `|(true|false)\s*$` +
		`|[$€£(.]*\d[\d\s.,:/%e+\-)]*([ap]m)?$` + `|[\d\s./-]*` + month + `[\s.,/-]*\d[\d\s.,/-]*$` + `|\d+[\s./-]*` + month + `$)`)
})

// SpreadsheetText makes a CSV cell that stays text in a spreadsheet, by the
// apostrophe that means so there. Ordinary names are left as they are.
func SpreadsheetText(text string) string {
	parts := strings.Split(Printable(text), ";")
	for i, part := range parts {
		if notText().MatchString(strings.TrimLeft(part, `"`)) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
