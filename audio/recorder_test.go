package audio

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func recorderIn(t *testing.T) (recorder *Recorder, path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "take.wav")
	recorder, err := NewRecorder(path, takeRate)
	if err != nil {
		t.Fatal(err)
	}
	return recorder, path
}

func TestRecordingReadsBack(t *testing.T) {
	recorder, path := recorderIn(t)
	take := drumTake(t)
	if err := errors.Join(recorder.Write(take), recorder.Write([]float32{-3, 3, float32(math.NaN())}), recorder.Close()); err != nil {
		t.Fatal(err)
	}
	want := slices.Concat(take, []float32{-1, 1 - 1.0/(1<<23), 0})
	if got, warnings, err := readAll(Open(path, 0)); err != nil || warnings != "" || !slices.Equal(got, want) {
		t.Errorf("%d of %d samples; %q, %v", len(got), len(want), warnings, err)
	}
	if _, err := NewRecorder(path, takeRate); !errors.Is(err, fs.ErrExist) {
		t.Errorf("recording over it gave %v", err)
	}
	if got, _, err := readAll(Open(convert(t, contentOf(t, path), "sox in.wav out.flac"), 0)); err != nil || !slices.Equal(got, want) {
		t.Errorf("sox read %d of %d samples; %v", len(got), len(want), err)
	}
}

func TestRecordingThatIsNeverClosedLosesUnderASecond(t *testing.T) {
	recorder, path := recorderIn(t)
	t.Cleanup(func() { _ = recorder.Close() })
	take := drumTake(t)[:takeRate.Frames(1490*time.Millisecond)]
	if err := recorder.Write(take); err != nil {
		t.Fatal(err)
	}
	if got, warnings, err := readAll(Open(path, 0)); err != nil || warnings != "" || !slices.Equal(got, take[:takeRate]) {
		t.Errorf("%d of %d samples; %q, %v", len(got), len(take), warnings, err)
	}
}

// smallDisk is a file that cannot grow past a size.
type smallDisk struct {
	*os.File
	size int64
}

func (d smallDisk) WriteAt(p []byte, offset int64) (int, error) {
	n, err := d.File.WriteAt(p[:min(int64(len(p)), d.size-offset)], offset)
	if err == nil && n < len(p) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestFullDiskKeepsWhatFitted(t *testing.T) {
	const fitting = 38400
	recorder, path := recorderIn(t)
	recorder.file = smallDisk{recorder.file.(*os.File), recordHeaderBytes + fitting*recordSampleBytes + 1}
	take := drumTake(t)
	for _, err := range []error{recorder.Write(take), recorder.Write(take), recorder.Close()} {
		if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), "take.wav stopped after 800ms") {
			t.Errorf("got %v", err)
		}
	}
	if got, warnings, err := readAll(Open(path, 0)); err != nil || warnings != "" || !slices.Equal(got, take[:fitting]) {
		t.Errorf("%d samples; %q, %v", len(got), warnings, err)
	}
}

func TestLongRecordingBecomesRF64(t *testing.T) {
	const frames = 1 << 31
	header := appendRecordHeader(nil, takeRate, frames*recordSampleBytes)
	file, err := Decode(bytes.NewReader(append(header, 1, 2, 3)), "take", 0)
	if err != nil {
		t.Fatal(err)
	}
	if length, _ := file.Length(); length != frames || len(header) != recordHeaderBytes || string(header[:4]) != "RF64" {
		t.Errorf("%d frames by the header %q", length, header)
	}
}
