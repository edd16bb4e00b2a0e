package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/livetap/livetap/model/internal/memory"
	"github.com/livetap/livetap/model/internal/rhythms"
	"github.com/livetap/livetap/model/internal/stack"
	"github.com/livetap/livetap/model/internal/trial"
	"github.com/livetap/livetap/session"
)

const usualStart = 5 * time.Second

// set is a number of performances that are scored together.
type set struct {
	name       string
	tracks     [][]memory.Hit
	scoredFrom time.Duration
}

func load(folders []string) ([]set, error) {
	if len(folders) == 0 {
		synthetic := set{name: "synthetic", scoredFrom: usualStart}
		for seed := range uint64(24) {
			synthetic.tracks = append(synthetic.tracks, rhythms.Performance(1e6+seed, 60))
		}
		return []set{synthetic}, nil
	}
	sets := make([]set, len(folders))
	for i, folder := range folders {
		if err := sets[i].read(folder); err != nil {
			return nil, err
		}
	}
	return sets, nil
}

func (s *set) read(folder string) error {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.hits"))
	if len(paths) == 0 {
		return fmt.Errorf("%s has no .hits files: name folders of hit lists", folder)
	}
	s.name, s.scoredFrom = filepath.Base(folder), usualStart
	if start, err := readTimes(filepath.Join(folder, "scored-from")); err == nil {
		s.scoredFrom = stack.Duration(start[0].At)
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, path := range paths {
		hits, err := readTimes(path)
		if err != nil {
			return err
		}
		s.tracks = append(s.tracks, hits)
	}
	return nil
}

func readTimes(path string) ([]memory.Hit, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	events, _, err := session.ReadHits(bytes.NewReader(text), path)
	hits := make([]memory.Hit, len(events))
	for i, event := range events {
		hits[i].At = memory.Seconds(event.At.Seconds())
	}
	return hits, err
}

// scores are F-measures, one for each track.
type scores struct{ tap50, tap25 []float64 }

func (s scores) String() string {
	return fmt.Sprintf("%.3f / %.3f", stat.Mean(s.tap50, nil), stat.Mean(s.tap25, nil))
}

func (s *set) score(config stack.Config) scores {
	config.Horizon, config.Seed = 0.2, 1
	config.Weights, _ = stack.Pretrained()
	result := scores{make([]float64, len(s.tracks)), make([]float64, len(s.tracks))}
	var tracks sync.WaitGroup
	for i, track := range s.tracks {
		tracks.Go(func() {
			var hits, taps []time.Duration
			for _, hit := range track {
				if at := stack.Duration(hit.At); at >= s.scoredFrom {
					hits = append(hits, at)
				}
			}
			trial.Play(stack.New(config), track, 0, func(out stack.Output) {
				if out.Tap.Announced {
					taps = append(taps, stack.Duration(out.Tap.At))
				}
			})
			result.tap50[i], result.tap25[i] = s.fit(hits, taps, 50*time.Millisecond), s.fit(hits, taps, 25*time.Millisecond)
		})
	}
	tracks.Wait()
	return result
}

// fit is F over the taps that fall in the scored span or could meet a hit in it.
func (s *set) fit(hits, taps []time.Duration, window time.Duration) float64 {
	if len(hits) == 0 {
		return 0
	}
	from, to := min(s.scoredFrom, hits[0]-window), hits[len(hits)-1]+window
	taps = slices.DeleteFunc(slices.Clone(taps), func(at time.Duration) bool { return at < from || at > to })
	return session.Match(hits, taps, window).F()
}
