package userdirs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestFoldersFollowEachSystem(t *testing.T) {
	t.Setenv("HOME", "/home")
	t.Setenv("LOCALAPPDATA", "/local")
	t.Setenv("APPDATA", "/roaming")
	t.Setenv("XDG_DATA_HOME", "relative/so/ignored")
	t.Setenv("XDG_CONFIG_HOME", "")
	for system, want := range map[string][2]string{
		"linux":   {"/home/.local/share/livetap", "/home/.config/livetap"},
		"darwin":  {"/home/Library/Application Support/livetap", "/home/Library/Application Support/livetap"},
		"windows": {"/local/livetap", "/roaming/livetap"},
	} {
		for i, class := range []convention{dataHome, configHome} {
			if got, err := folder(system, class); err != nil || filepath.ToSlash(got) != want[i] {
				t.Errorf("%s: %q, %v; want %q", system, got, err, want[i])
			}
		}
	}
	t.Setenv("HOME", "")
	if _, err := folder("linux", dataHome); err == nil || !strings.Contains(err.Error(), "XDG_DATA_HOME") {
		t.Errorf("without a home: %v", err)
	}
}

func TestLogsAreNeverOverwrittenAndTheLatestIsFound(t *testing.T) {
	home := t.TempDir()
	t.Setenv("XDG_DATA_HOME", home)
	if _, err := LatestLog(); !errors.Is(err, ErrNoLog) {
		t.Fatalf("before any session: %v", err)
	}
	started := time.Date(2026, 3, 14, 15, 9, 26, 0, time.UTC)
	path := func(suffix string) string {
		return filepath.Join(home, "livetap", "sessions", "2026-03-14_15-09-26"+suffix+".jsonl")
	}
	for _, log := range []struct {
		suffix, content string
		written         time.Duration
	}{{"", "a", 0}, {"_2", "b", 2 * time.Hour}, {"_3", "c", time.Hour}, {"_4", "", 3 * time.Hour}} {
		file, err := CreateLog(started)
		if err != nil || file.Name() != path(log.suffix) {
			t.Fatalf("got %v, %v; want %s", file, err, path(log.suffix))
		}
		_, err = file.WriteString(log.content)
		if err := errors.Join(err, file.Close(), os.Chtimes(file.Name(), started, started.Add(log.written))); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := LatestLog(); err != nil || got != path("_2") {
		t.Errorf("latest is %q, %v; want %q", got, err, path("_2"))
	}
}
