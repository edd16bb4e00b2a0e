package words

import "testing"

func TestNamesStayTextInASpreadsheet(t *testing.T) {
	for _, name := range []string{"=SUM(A1)", "+1", "-2+3", "@x", " =1", "00101", "1e5", "2026-03-14", "12:30", "TRUE", "MARCH1", "1-Sep"} {
		if got := SpreadsheetText(name); got != "'"+name {
			t.Errorf("%q became %q", name, got)
		}
	}
	for name, want := range map[string]string{
		"2026-03-14_15-09-26.jsonl": "2026-03-14_15-09-26.jsonl", "demo 1011": "demo 1011", "march.wav": "march.wav", "": "",
		"a;=1": "a;'=1", "\t=1": `\t=1`, "a\x1b[2J\n": `a\x1b[2J\n`,
	} {
		if got := SpreadsheetText(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}
