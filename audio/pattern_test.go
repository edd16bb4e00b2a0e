package audio

import (
	"strings"
	"testing"
)

var typedPatterns = []string{"10110010", "1011 0010", "x.xx..x.", "|X-XX|--X-|", "1,0,1,1,0,0,1,0\n", " Syncopated "}

func TestParsePattern(t *testing.T) {
	for _, text := range typedPatterns {
		if pattern, err := ParsePattern(text); err != nil || pattern.String() != "10110010" {
			t.Errorf("%q: got %v, %v", text, pattern, err)
		}
	}
	for text, want := range map[string]string{
		"":                        "no hit",
		"....":                    "no hit",
		"1021":                    "'2' at place 3",
		"waltz":                   "name a preset (skip, ",
		strings.Repeat("1", 1025): "the most is 1024",
	} {
		if _, err := ParsePattern(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.10q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParsePattern(f *testing.F) {
	for _, text := range typedPatterns {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if pattern, err := ParsePattern(text); err == nil {
			if again, err := ParsePattern(pattern.String()); err != nil || again.String() != pattern.String() {
				t.Errorf("%v reads back as %v, %v", pattern, again, err)
			}
		}
	})
}
