package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/livetap/livetap/model/internal/stack"
)

func TestALesionShowsInTheScore(t *testing.T) {
	folder := t.TempDir()
	var list strings.Builder
	for step := range 60 {
		if "10110"[step%5] == '1' {
			fmt.Fprintf(&list, "%.1f\n", 0.2*float64(step))
		}
	}
	if err := os.WriteFile(filepath.Join(folder, "loop.hits"), []byte(list.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	sets, err := load([]string{folder})
	if err != nil {
		t.Fatal(err)
	}
	if whole := sets[0].score(stack.Config{}).String(); whole != "1.000 / 1.000" {
		t.Errorf("the whole model scores %s", whole)
	}
	for _, part := range []stack.Part{stack.Tatum, stack.Suppression} {
		if fit := sets[0].score(stack.Config{Without: part}).tap50[0]; fit > 0.9 {
			t.Errorf("without part %d, tap50 is still %.3f", part, fit)
		}
	}
	if _, err := load([]string{t.TempDir()}); err == nil {
		t.Error("an empty folder was accepted")
	}
}
