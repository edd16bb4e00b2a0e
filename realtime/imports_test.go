package realtime_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/internal/testtools"
	"github.com/livetap/livetap/realtime"
)

// Programs name the engine's types through package audio.
var (
	_ *audio.SampleRate                          = &new(realtime.Config).Rate
	_ func(*realtime.Engine, audio.Frames)       = (*realtime.Engine).Skip
	_ func(*realtime.Engine, audio.Source) error = (*realtime.Engine).Run
)

func TestOnlyAudioNeedsACLibrary(t *testing.T) {
	testtools.Require(t, "go")
	for name, want := range map[string]bool{"audio": true, "model": false, "onset": false, "realtime": false, "session": false, "tui": false} {
		list := exec.Command("go", "list", "-deps", "-f", "{{if and .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}", "../"+name)
		list.Env = append(os.Environ(), "CGO_ENABLED=1")
		withC, err := list.Output()
		if err != nil || (len(withC) > 0) != want {
			t.Errorf("%s builds C in %q (%v)", name, strings.Fields(string(withC)), err)
		}
	}
}
