//go:build linux

package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// threadTime is the CPU time of the calling thread, to which the goroutine must be locked.
func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // every Linux has this clock
	return time.Duration(now.Nano())
}

// cpuTime is the user and system time of a command that has ended, with the children that it waited for.
func cpuTime(cmd *exec.Cmd) time.Duration {
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// peakMegabytes is the most memory that a running command has had resident,
// with what the children that serve its devices do not share with it. The
// figure that comes with its exit status would include this process's.
func peakMegabytes(b *testing.B, cmd *exec.Cmd) float64 {
	total := megabytesOf(b, strconv.Itoa(cmd.Process.Pid), "VmHWM:")
	lists, err := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", cmd.Process.Pid))
	must(b, err)
	for _, list := range lists {
		children, _ := os.ReadFile(list) // the thread may have ended
		for child := range strings.FieldsSeq(string(children)) {
			total += megabytesOf(b, child, "RssAnon:")
		}
	}
	return total
}

func megabytesOf(b *testing.B, process, field string) float64 {
	status, err := os.ReadFile("/proc/" + process + "/status")
	must(b, err)
	_, value, _ := strings.Cut(string(status), field)
	var kibibytes float64
	if _, err := fmt.Sscan(value, &kibibytes); err != nil {
		b.Fatalf("process %s ended too soon", process)
	}
	return kibibytes * 1024 / 1e6
}
