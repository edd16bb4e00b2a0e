package testtools

import (
	"os/exec"
	"testing"
)

// RequirePython is like Require for a Python module, and returns an interpreter that has it.
func RequirePython(t testing.TB, module string) string {
	t.Helper()
	// A distribution's packages are for its own Python, which may not be first on the PATH.
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import importlib.util as u, sys; assert u.find_spec(sys.argv[1])", module).Run() == nil {
			return python
		}
	}
	missing(t, "Python's "+module)
	return ""
}
