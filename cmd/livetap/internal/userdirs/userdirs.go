// Package userdirs knows where livetap keeps a user's sessions and settings.
package userdirs

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Data is the folder for what livetap records. It may not exist yet.
func Data() (string, error) { return folder(runtime.GOOS, dataHome) }

// Config is the folder for what livetap remembers. It may not exist yet.
func Config() (string, error) { return folder(runtime.GOOS, configHome) }

// convention says where each system keeps one class of files.
type convention struct {
	xdgVariable     string
	windowsVariable string
	underUnixHome   string
}

var (
	dataHome   = convention{"XDG_DATA_HOME", "LOCALAPPDATA", ".local/share"}
	configHome = convention{"XDG_CONFIG_HOME", "APPDATA", ".config"}
)

// folder obeys the XDG variable on every system, so that one setting moves the
// files anywhere. As that standard asks, a relative path in it is ignored.
func folder(system string, c convention) (string, error) {
	const program = "livetap"
	if base := os.Getenv(c.xdgVariable); filepath.IsAbs(base) {
		return filepath.Join(base, program), nil
	}
	variable, below := "HOME", c.underUnixHome
	switch system {
	case "windows":
		variable, below = c.windowsVariable, ""
	case "darwin":
		below = "Library/Application Support"
	}
	base := os.Getenv(variable)
	if base == "" {
		return "", fmt.Errorf("cannot tell where your files go: set %s or %s", variable, c.xdgVariable)
	}
	return filepath.Join(base, below, program), nil
}
