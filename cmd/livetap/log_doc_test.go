package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/livetap/livetap/internal/testtools"
)

// runFromLogDoc runs the block of docs/log.md that starts with opening, beside
// a log whose two taps are 10 ms early and 200 ms ahead.
func runFromLogDoc(t *testing.T, opening, interpreter string) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/log.md")
	block := regexp.MustCompile("(?s)```\\w+\n(" + opening + ".*?)```").FindSubmatch(page)
	if block == nil {
		t.Fatalf("no block starts with %q (%v)", opening, err)
	}
	amongLogs(t)
	output, err := exec.Command(interpreter, "-c", string(block[1])).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return strings.Join(strings.Fields(string(output)), " ")
}

func TestLogDocJQ(t *testing.T) {
	testtools.Require(t, "sh", "jq")
	if got := runFromLogDoc(t, "jq ", "sh"); !regexp.MustCompile(`"seed": 1 } 0\.(2|1999)`).MatchString(got) {
		t.Errorf("got %s", got)
	}
	fileStartsWith(t, "take.hits", "1\n2\n3\n")
}

func TestLogDocPandas(t *testing.T) {
	python := testtools.RequirePython(t, "pandas")
	if got := runFromLogDoc(t, "import pandas", python); !regexp.MustCompile(`^count 2\.0\S* mean -(10\.0|1\.0+e\+01)`).MatchString(got) {
		t.Errorf("got %s", got)
	}
}
