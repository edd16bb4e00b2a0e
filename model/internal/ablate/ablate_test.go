package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestALesionShowsInTheTable(t *testing.T) {
	folder := t.TempDir()
	var list, table strings.Builder
	for step := range 60 {
		if "10110"[step%5] == '1' {
			fmt.Fprintf(&list, "%.1f\n", 0.2*float64(step))
		}
	}
	if err := os.WriteFile(filepath.Join(folder, "loop.hits"), []byte(list.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := run([]string{folder}, &table); err != nil {
		t.Fatal(err)
	}
	if !regexp.MustCompile(`(?s), full .*\| whole \| 1\.000 \| 1\.000 \|  \|  \|\n.*, waves .*resonance \| -0\.0?[1-9]`).MatchString(table.String()) {
		t.Errorf("the tables are\n%s", &table)
	}
	if err := run([]string{t.TempDir()}, &table); err == nil {
		t.Error("an empty folder was accepted")
	}
}
