package testtools

import (
	"os"
	"os/exec"
)

// ReleaseJACK gives back the name of a test's JACK server, which has ended. A
// server that lost a client abruptly keeps its place among the eight that a
// computer has, until another of that name ends cleanly.
func ReleaseJACK(name string) {
	cmd := exec.Command("sh", "-c", "jackd --no-realtime -d dummy & jack_wait --wait --timeout 10; kill $!; wait")
	cmd.Env = append(os.Environ(), "JACK_DEFAULT_SERVER="+name, "JACK_NO_START_SERVER=1", "JACK_NO_AUDIO_RESERVATION=1")
	_ = cmd.Run() // there is nothing more to try
}
