// Package testtools lets tests depend on programs outside the project.
package testtools

import (
	"os"
	"os/exec"
	"testing"
)

// Require skips the test unless every one of programs is on the PATH. With
// LIVETAP_REQUIRE_TOOLS=1, as in CI, it fails instead, so that no test is lost
// unnoticed.
func Require(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			missing(t, program)
		}
	}
}

// RequireFile does the same for a file that a package installs.
func RequireFile(t testing.TB, path string) {
	t.Helper()
	if _, err := os.Stat(path); err != nil {
		missing(t, path)
	}
}

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("LIVETAP_REQUIRE_TOOLS") == "1" {
		t.Fatalf("%s is not installed, and LIVETAP_REQUIRE_TOOLS=1 forbids skipping", what)
	} else {
		t.Skipf("needs %s, which is not installed", what)
	}
}
