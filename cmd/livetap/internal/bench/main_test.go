//go:build linux

package bench

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"text/tabwriter"
	"time"
)

var trackFlag = flag.String("track", "", "a `WAV` file of drumming to use in place of the synthetic one")

// scratch holds the built program and the synthetic track.
var scratch string

// row is a line of the table.
type row struct{ figure, measured, goal string }

var table []row

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "livetap-bench-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	status := m.Run()
	_ = os.RemoveAll(scratch)
	printTable()
	os.Exit(status)
}

func printTable() {
	if len(table) == 0 {
		return
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	_, _ = fmt.Fprintln(out, "\nFIGURE\tMEASURED\tGOAL")
	for _, r := range table {
		_, _ = fmt.Fprintf(out, "%s\t%s\t%s\n", r.figure, r.measured, r.goal)
	}
	_ = out.Flush()
	fmt.Println()
}

// report adds a figure to the table.
func report(b *testing.B, figure, goal, format string, values ...any) {
	b.ReportMetric(0, "ns/op") // hides it: an experiment's own length says nothing
	table = append(table, row{figure, fmt.Sprintf(format, values...), goal})
}

// require skips a figure whose tools are missing, and says so in the table.
func require(b *testing.B, figure string, programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			report(b, figure, "", "skipped: %s is not installed", program)
			b.SkipNow()
		}
	}
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// livetap is the path of the real program, built once.
func livetap(b *testing.B) string {
	path := filepath.Join(scratch, "livetap")
	if _, err := os.Stat(path); err != nil {
		goTool(b, "build", "-o", path, "../..")
	}
	return path
}

func goTool(b *testing.B, arguments ...string) string {
	out, err := exec.Command("go", arguments...).CombinedOutput()
	if err != nil {
		b.Fatalf("go %s: %v\n%s", arguments[0], err, out)
	}
	return string(out)
}

// quantile sorts times, and returns the one that the given share lie below.
func quantile(times []time.Duration, share float64) time.Duration {
	slices.Sort(times)
	return times[min(len(times)-1, int(share*float64(len(times))))]
}

func median(times []time.Duration) time.Duration { return quantile(times, 0.5) }

func microseconds(d time.Duration) float64 { return d.Seconds() * 1e6 }

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1e3 }

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }
