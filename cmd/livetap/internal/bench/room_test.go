//go:build linux

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// room cuts programs off from the computer's sound devices and the user's folders.
type room struct {
	b      *testing.B
	folder string
}

func newRoom(b *testing.B) room {
	r := room{b, b.TempDir()}
	must(b, os.WriteFile(r.path("alsa.conf"), []byte("pcm.default { type pulse }\nctl.default { type pulse }\n"), 0o600))
	return r
}

func (r room) path(name string) string { return filepath.Join(r.folder, name) }

func (r room) command(program string, arguments ...string) *exec.Cmd {
	cmd := exec.CommandContext(r.b.Context(), program, arguments...)
	cmd.Env = r.environment()
	return cmd
}

func (r room) jackName() string { return filepath.Base(filepath.Dir(r.folder)) }

func (r room) environment() []string {
	return []string{
		"HOME=" + r.folder, "XDG_RUNTIME_DIR=" + r.folder, "TERM=xterm-256color", "LC_ALL=C.UTF-8",
		"ALSA_CONFIG_PATH=" + r.path("alsa.conf"), "PULSE_SERVER=unix:" + r.path("socket"),
		"JACK_NO_START_SERVER=1", "JACK_NO_AUDIO_RESERVATION=1", "JACK_DEFAULT_SERVER=" + r.jackName(),
	}
}

// serve starts a sound server whose microphone hears what is played. If it
// cannot, the figure is skipped.
func (r room) serve(figure string) {
	require(r.b, figure, "pulseaudio", "pactl", "paplay")
	if strings.TrimSpace(goTool(r.b, "env", "CGO_ENABLED")) != "1" {
		report(r.b, figure, "", "skipped: this build has no sound devices")
		r.b.SkipNow()
	}
	server := r.command("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--disable-shm=yes",
		"-L", fmt.Sprintf("module-null-sink rate=%d channels=1 norewinds=1", usualRate),
		"-L", "module-native-protocol-unix auth-anonymous=1 socket="+r.path("socket"))
	must(r.b, server.Start())
	r.b.Cleanup(func() { _ = server.Wait() }) // the end of the context kills it
	for deadline := time.Now().Add(patience); r.command("pactl", "info").Run() != nil; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.b.Fatal("the sound server did not start")
		}
	}
}
