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
		if _, err := exec.LookPath(program); err == nil {
			continue
		}
		if os.Getenv("LIVETAP_REQUIRE_TOOLS") == "1" {
			t.Fatalf("%s is not installed, and LIVETAP_REQUIRE_TOOLS=1 forbids skipping", program)
		} else {
			t.Skipf("needs %s, which is not installed", program)
		}
	}
}
