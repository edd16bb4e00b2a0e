// Package testtool lets tests depend on programs that not every machine has.
package testtool

import (
	"os"
	"os/exec"
	"testing"
)

// Need skips the test unless all the programs are installed. Under
// LIVETAP_REQUIRE_TOOLS=1, as in CI, it fails the test instead.
func Need(tb testing.TB, programs ...string) {
	tb.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err == nil {
			continue
		}
		if os.Getenv("LIVETAP_REQUIRE_TOOLS") == "1" {
			tb.Fatalf("%s is not installed, and LIVETAP_REQUIRE_TOOLS forbids skipping", program)
		}
		tb.Skipf("%s is not installed", program)
	}
}
