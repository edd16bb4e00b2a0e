package input

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const (
	// A second of silence at 8 kHz, in 8-bit mono.
	wavHeader = "RIFF\x64\x1f\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x40\x1f\x00\x00\x01\x00\x08\x00data\x40\x1f\x00\x00"
	oneNote   = "MThd\x00\x00\x00\x06\x00\x00\x00\x01\x00\x60MTrk\x00\x00\x00\x04\x60\x99\x24\x7f"
	tornLog   = `{"type":"session","version":1}
{"type":"onset","now":0.51,"at":0.5}
{"type":"beta","now":1,"level":1}
{"type":"tap","now":1.8,"at":2}
{"type":"ons`
)

// misnamed stores content under a name that suggests another kind of file.
func misnamed(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "take.mp3")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestKindIsToldByContent(t *testing.T) {
	half := []time.Duration{500 * time.Millisecond}
	for _, c := range []struct {
		kind, content string
		times         []time.Duration
		end           time.Duration
		warnings      int
	}{
		{"sound", wavHeader + strings.Repeat("\x80", 8000), nil, time.Second, 0},
		{"list", "0.5\n", half, half[0] + runOn, 0},
		{"MIDI", oneNote, half, half[0] + runOn, 0},
		{"log", tornLog, half, 2 * time.Second, 1},
	} {
		for _, path := range []string{misnamed(t, c.content), "-"} {
			in, err := Open(path, strings.NewReader(c.content), Options{})
			if err != nil {
				t.Fatal(err)
			}
			if (in.Sound != nil) != (c.kind == "sound") || (in.Log != nil) != (c.kind == "log") ||
				!slices.Equal(in.Times(), c.times) || in.End() != c.end || len(in.Warnings()) != c.warnings {
				t.Errorf("%s from %s: got %+v, ending at %v", c.kind, path, in, in.End())
			}
			if err := in.Close(); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestErrorsAreOneLineThatNamesTheInput(t *testing.T) {
	for path, want := range map[string]string{
		misnamed(t, ""):                               "take.mp3: the input is empty",
		misnamed(t, wavHeader):                        "take.mp3: the file holds a header but no sound",
		misnamed(t, "PK\x03\x04"):                     "take.mp3: this is a workbook",
		misnamed(t, "\x1f\x8b"):                       "take.mp3: this is compressed with gzip",
		misnamed(t, `{"type":"session","version":2}`): "take.mp3: line 1: the log is version 2",
		misnamed(t, "\xd0\xcf\x11\xe0\xa1"):           "take.mp3: this is a workbook",
		misnamed(t, "<?xml version=\"1.0\"?>\n<!DOCTYPE sonic-visualiser>\n<sv>"):                       "Sonic Visualiser's XML: export",
		misnamed(t, "{\n  \"annotations\": [\n"):                                                        "JAMS file: export",
		misnamed(t, "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n"):                        "Praat TextGrid: export",
		misnamed(t, "\xfe\xff\x00"+strings.Join(strings.Split(`File type = "ooTextFile"`, ""), "\x00")): "Praat TextGrid",
		t.TempDir():       "is a folder",
		"absent\x1b[2J\n": `absent\x1b[2J\n: `,
		"-":               `standard input: line 2: "-3" is negative`,
	} {
		_, err := Open(path, strings.NewReader("1\n-3\n"), Options{})
		if err == nil || !strings.Contains(err.Error(), want) || strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Errorf("got %q, want %q", err, want)
		}
	}
}
