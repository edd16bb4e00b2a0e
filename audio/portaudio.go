//go:build cgo

package audio

/*
#include <stdio.h>

// ALSA, JACK and PortAudio all complain through C's stderr. Pointing that
// elsewhere leaves descriptor 2 to Go's messages and crash reports.
static void mute_c_stderr(void) {
#if defined(__GLIBC__) || defined(__FreeBSD__) || defined(__APPLE__)
	FILE *nowhere = fopen("/dev/null", "we");
	if (nowhere) stderr = nowhere;
#endif
}
*/
import "C"

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/gordonklaus/portaudio"
)

// Input waits for one period, while the rest of the buffer rides out a busy
// moment. ALSA's own "low latency" would wake the program every 2 ms, which
// costs more than the model does.
const (
	alsaInputPeriod = 12 * time.Millisecond
	alsaInputBuffer = 3 * alsaInputPeriod // PortAudio adds a period, and cuts the sum in four
)

var host soundHost = new(portAudio)

// portAudio serialises calls, because the library is not safe for concurrent use.
type portAudio struct {
	mu   sync.Mutex
	mute sync.Once
}

func (p *portAudio) connect() ([]Device, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if os.Getenv("LIVETAP_AUDIO_DEBUG") == "" {
		p.mute.Do(func() { C.mute_c_stderr() })
	}
	if alsaIsEmpty() {
		return nil, fmt.Errorf("%w, so no microphone or speaker: ALSA has no card, and its configuration is missing or empty", ErrNoDevice)
	}
	if err := portaudio.Initialize(); err != nil {
		return nil, fmt.Errorf("%w: PortAudio did not start (%w)", ErrNoDevice, err)
	}
	infos, err := portaudio.Devices()
	if err != nil {
		_ = portaudio.Terminate()
		return nil, fmt.Errorf("listing the sound devices: %w", err)
	}
	defaultInput, _ := portaudio.DefaultInputDevice() // nil if there is none
	defaultOutput, _ := portaudio.DefaultOutputDevice()
	devices := make([]Device, len(infos))
	for i, info := range infos {
		devices[i] = Device{
			Number: i, Name: info.Name, System: info.HostApi.Name,
			Inputs: info.MaxInputChannels, Outputs: info.MaxOutputChannels, Rate: SampleRate(info.DefaultSampleRate),
			DefaultInput: info == defaultInput, DefaultOutput: info == defaultOutput,
		}
	}
	return devices, nil
}

func (p *portAudio) disconnect() {
	p.mu.Lock()
	defer p.mu.Unlock()
	_ = portaudio.Terminate() // fails only without an Initialize
}

func (p *portAudio) open(format streamFormat, callback streamCallback) (hostStream, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	infos, err := portaudio.Devices()
	if err != nil {
		return nil, err
	}
	info := infos[format.device.Number]
	side := portaudio.StreamDeviceParameters{Device: info, Channels: format.channels}
	parameters := portaudio.StreamParameters{SampleRate: float64(format.rate), Flags: portaudio.DitherOff}
	if format.direction == input {
		side.Latency = info.DefaultLowInputLatency
		if info.HostApi.Type == portaudio.ALSA {
			side.Latency = max(side.Latency, alsaInputBuffer)
			parameters.FramesPerBuffer = int(format.rate.Frames(alsaInputPeriod))
		}
		parameters.Input = side
	} else {
		side.Latency = max(info.DefaultLowOutputLatency, format.buffer)
		parameters.Output = side
	}

	s := &portAudioStream{host: p, direction: format.direction, callback: callback}
	growStack(0)
	if s.stream, err = portaudio.OpenStream(parameters, s.handle); err != nil {
		return nil, err
	}
	if opened := s.stream.Info(); opened != nil {
		s.usualOffset = opened.OutputLatency - opened.InputLatency
	}
	return s, nil
}

// growStack makes room beforehand for OpenStream, which passes a small integer
// to C as a pointer. The runtime would abort if it met that while moving the stack.
//
//go:noinline
func growStack(i int) byte {
	var room [16 << 10]byte
	room[i] = 1
	return room[len(room)-1-i]
}

type portAudioStream struct {
	host        *portAudio
	stream      *portaudio.Stream
	direction   direction
	callback    streamCallback
	usualOffset time.Duration // from a callback to the converter, for hosts without time stamps
}

func (s *portAudioStream) handle(samples []float32, times portaudio.StreamCallbackTimeInfo, flags portaudio.StreamCallbackFlags) {
	now := instantNow()
	stamp := times.OutputBufferDacTime
	if s.direction == input {
		stamp = times.InputBufferAdcTime
	}
	offset := converterOffset(s.direction, times.CurrentTime, stamp, s.usualOffset)
	s.callback(samples, now, now.add(offset), flags&(portaudio.InputOverflow|portaudio.OutputUnderflow) != 0)
}

func (s *portAudioStream) start() error {
	s.host.mu.Lock()
	defer s.host.mu.Unlock()
	return s.stream.Start()
}

// close ignores errors: they say that the device has gone, which is no loss now.
func (s *portAudioStream) close() {
	s.host.mu.Lock()
	defer s.host.mu.Unlock()
	_ = s.stream.Abort()
	_ = s.stream.Close()
}
