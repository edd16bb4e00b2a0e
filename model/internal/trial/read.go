package trial

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/livetap/livetap/internal/drum"
	"github.com/livetap/livetap/session"
)

// UsualStart is when scoring starts, unless a set says otherwise.
const UsualStart = 5 * time.Second

// ReadSet reads a folder. A track is a hit list NAME.hits, perhaps with NAME.beats
// and NAME.strokes, whose lines hold a time and a drum. The input is NAME.jsonl
// or NAME.mid if there is one. A file scored-from holds the second at which scoring starts.
func ReadSet(folder string) (Set, error) {
	set := Set{From: UsualStart}
	paths, _ := filepath.Glob(filepath.Join(folder, "*.hits"))
	if len(paths) == 0 {
		return set, fmt.Errorf("%s has no .hits files: name folders of hit lists", folder)
	}
	err := readLabels(filepath.Join(folder, "scored-from"), func(at time.Duration, _ string) { set.From = at })
	for _, path := range paths {
		track, trackErr := readTrack(strings.TrimSuffix(path, ".hits"))
		set.Tracks, err = append(set.Tracks, track), errors.Join(err, trackErr)
	}
	return set, err
}

func readTrack(stem string) (t Track, err error) {
	t.Input, err = readInput(stem)
	err = errors.Join(err,
		readLabels(stem+".hits", func(at time.Duration, _ string) { t.Hits = append(t.Hits, at) }),
		readLabels(stem+".beats", func(at time.Duration, _ string) { t.Beats = append(t.Beats, at) }),
		readLabels(stem+".strokes", func(at time.Duration, name string) {
			if which, known := drum.Named(name); known {
				t.Strokes[which] = append(t.Strokes[which], at)
			}
		}))
	if len(t.Hits) == 0 {
		err = errors.Join(err, fmt.Errorf("%s.hits has no hit to score against", stem))
	}
	return t, err
}

func readInput(stem string) (input []session.Event, err error) {
	if text, err := os.ReadFile(stem + ".jsonl"); err == nil {
		log, err := session.ReadLog(bytes.NewReader(text), stem+".jsonl")
		if err != nil {
			return nil, err
		}
		for _, e := range log.Events {
			if e.Kind == session.Onset || e.Kind == session.Stroke {
				input = append(input, e)
			}
		}
		return input, nil
	}
	path := stem + ".mid"
	if _, err := os.Stat(path); err != nil {
		path = stem + ".hits"
	}
	text, err := os.ReadFile(path)
	if err == nil {
		input, _, err = session.HitOptions{}.Read(bytes.NewReader(text), path)
	}
	return input, err
}

// readLabels calls each for every line of a file, if there is one.
func readLabels(path string, each func(at time.Duration, label string)) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for line := range strings.Lines(string(text)) {
		fields := append(strings.Fields(line), "")
		if len(fields) == 1 {
			continue
		}
		at, err := strconv.ParseFloat(fields[0], 64)
		if err != nil {
			return fmt.Errorf("%s: %q is no time in seconds", path, fields[0])
		}
		each(duration(at), fields[1])
	}
	return err
}
