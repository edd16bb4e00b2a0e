package latency

import (
	"os"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

var (
	laptop  = Pair{"Built-in", "Speakers"}
	reading = Reading{RoundTrip: 88250 * time.Microsecond, Unreported: -1500 * time.Microsecond}
)

func storeOfOne(t *testing.T) *Store {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	store, err := Load()
	if err == nil {
		err = store.Remember(laptop, reading)
	}
	if err != nil {
		t.Fatal(err)
	}
	return store
}

func TestEachPairKeepsItsLatestReading(t *testing.T) {
	store, headphones := storeOfOne(t), Pair{"Built-in", "Headphones"}
	if _, found, err := Recall(headphones); found || err != nil {
		t.Errorf("found %v (%v)", found, err)
	}
	latest := Reading{RoundTrip: time.Second}
	for _, r := range []Reading{reading, latest} {
		if err := store.Remember(headphones, r); err != nil {
			t.Fatal(err)
		}
	}
	for pair, want := range map[Pair]Reading{laptop: reading, headphones: latest} {
		if got, _, err := Recall(pair); got != want || err != nil {
			t.Errorf("%v: got %+v (%v)", pair, got, err)
		}
	}
}

func TestEditedFiles(t *testing.T) {
	store := storeOfOne(t)
	saved, err := os.ReadFile(store.Path)
	if err != nil {
		t.Fatal(err)
	}
	text := string(saved)
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for edited, refusal := range map[string]string{
		"\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"): "",
		wide:               "",
		text[:len(text)/2]: "mend or delete",
		strings.Replace(text, "88.25", "88,25", 1):        "line 7",
		strings.Replace(text, "88.25", `"88.25"`, 1):      "line 7",
		strings.Replace(text, "88.25", "88250", 1):        "beyond 5000 ms",
		strings.Replace(text, "unreported_ms", "late", 1): "needs input",
		strings.Replace(text, "pairs", "pears", 1):        `no "pairs"`,
		`{"version":2,"pairs":"elsewhere"}`:               "version 2",
	} {
		if err := os.WriteFile(store.Path, []byte(edited), 0o600); err != nil {
			t.Fatal(err)
		}
		got, _, err := Recall(laptop)
		if refusal == "" && got != reading || refusal != "" && (err == nil || !strings.Contains(err.Error(), refusal) || !strings.Contains(err.Error(), store.Path)) {
			t.Errorf("%q gave %+v (%v)", edited, got, err)
		}
	}
}
