//go:build linux

package bench

import (
	"os"
	"os/exec"
	"testing"
	"time"
)

func BenchmarkPredict(b *testing.B) {
	const runs = 15
	commands := [][]string{{livetap(b), "predict", trackFile(b)}, {"aubiotrack", "-i", trackFile(b)}}
	if _, err := exec.LookPath("aubiotrack"); err != nil {
		commands = commands[:1]
	}
	// The programs take turns, so that a busy moment slows both.
	times := make([][]time.Duration, len(commands))
	for range runs {
		for i, command := range commands {
			cmd := exec.Command(command[0], command[1:]...)
			cmd.Stderr = os.Stderr
			must(b, cmd.Run())
			times[i] = append(times[i], cpuTime(cmd))
		}
	}
	t, ours := readTrack(b), median(times[0])
	report(b, "predict: CPU time", "", "%.0f ms for %.0f s of sound", milliseconds(ours), float64(len(t.samples))/float64(t.rate))
	const figure = "predict: against aubiotrack -i"
	require(b, figure, "aubiotrack")
	theirs := median(times[1])
	report(b, figure, "1×, at most 2×", "%.2f× its %.0f ms", ratio(ours, theirs), milliseconds(theirs))
}

func BenchmarkLength(b *testing.B) {
	shortTime, shortPeak := predictGroove(b, 6)
	longTime, longPeak := predictGroove(b, 60)
	report(b, "6 and 60 minutes: CPU time", "10×", "%.2f and %.1f s, %.1f×", shortTime.Seconds(), longTime.Seconds(), ratio(longTime, shortTime))
	report(b, "6 and 60 minutes: peak memory", "the same", "%.1f and %.1f MB", shortPeak, longPeak)
}

// predictGroove pipes so many minutes of WAV to predict, which spares the disk.
func predictGroove(b *testing.B, minutes int) (cpu time.Duration, megabytes float64) {
	t := groove(usualRate)
	minute := t.stereoPCM()
	cmd := exec.CommandContext(b.Context(), livetap(b), "predict", "-")
	cmd.Stderr = os.Stderr
	pipe, err := cmd.StdinPipe()
	must(b, err)
	must(b, cmd.Start())
	write := func(data []byte) {
		_, err := pipe.Write(data)
		must(b, err)
	}
	write(t.wavHeader(minutes * len(minute)))
	for range minutes {
		write(minute)
	}
	megabytes = peakMegabytes(b, cmd)
	must(b, pipe.Close())
	must(b, cmd.Wait())
	return cpuTime(cmd), megabytes
}
