package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/livetap/livetap/cmd/livetap/internal/input"
	"github.com/livetap/livetap/session"
)

// readKeys reads the player's presses from a log or a list, as Key events in
// order. Each is known by the time at which it sounds.
func readKeys(cmd *cobra.Command, path, column string) (keys []session.Event, err error) {
	in, err := input.Open(path, cmd.InOrStdin(), input.Options{HitOptions: session.HitOptions{Column: column}})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, in.Close()) }()
	passOnWarnings(cmd, in.Warnings())
	switch {
	case in.Sound != nil:
		return nil, fmt.Errorf("%s is sound: --keys takes a session log or a list of times, and --tap-channel a pad's channel", in.Name)
	case in.Log == nil:
		for _, at := range in.Times() {
			keys = append(keys, session.Event{Kind: session.Key, Now: at, At: at})
		}
		return keys, nil
	}
	for _, event := range in.Log.Events {
		if event.Kind == session.Key {
			event.Now = min(event.Now, event.At)
			keys = append(keys, event)
		}
	}
	if len(keys) == 0 {
		warnf(cmd, "warning: %s: nobody tapped along in this session", in.Name)
	}
	slices.SortStableFunc(keys, byKnownAt)
	return keys, nil
}
