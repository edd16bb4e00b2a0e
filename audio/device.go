package audio

import (
	"errors"
	"fmt"
	"time"
)

// Why a device cannot be had.
var (
	// ErrNoDevice means that the computer has no microphone, or no speaker, at all.
	ErrNoDevice = errors.New("no sound device")
	// ErrBuiltWithoutDevices is returned by a program that was built without cgo.
	ErrBuiltWithoutDevices = errors.New("this build has no sound devices, because it was made without cgo and PortAudio: " +
		"install a C compiler and PortAudio's development package (portaudio19-dev, portaudio-devel or portaudio), " +
		"then build with CGO_ENABLED=1")
	// ErrStalled means that an open device has stopped, as an unplugged one does.
	ErrStalled = errors.New("the device has stopped")
)

// Device is a sound input, an output, or both.
type Device struct {
	Number          int
	Name            string
	System          string     // such as ALSA or Core Audio
	Inputs, Outputs int        // channels
	Rate            SampleRate // its own
	DefaultInput    bool
	DefaultOutput   bool
}

// Devices lists the devices that can be opened now. Those plugged in later
// appear only once every Microphone and Speaker has been closed.
func Devices() ([]Device, error) {
	devices, err := host.connect()
	if err != nil {
		return nil, err
	}
	host.disconnect()
	return devices, nil
}

// soundHost is PortAudio. Any of its calls can hang on a dead device.
type soundHost interface {
	// connect lists the devices. Each success needs a disconnect.
	connect() ([]Device, error)
	disconnect()
	open(format streamFormat, callback streamCallback) (hostStream, error)
}

type hostStream interface {
	start() error
	close()
}

type direction bool

const (
	input  direction = true
	output direction = false
)

func (d direction) String() string {
	if d == input {
		return "input"
	}
	return "output"
}

func (d direction) device() string {
	if d == input {
		return "microphone"
	}
	return "speaker"
}

func (d direction) channels(device Device) int {
	if d == input {
		return device.Inputs
	}
	return device.Outputs
}

type streamFormat struct {
	device    Device
	direction direction
	channels  int
	rate      SampleRate
	buffer    time.Duration // zero for the least that is safe
}

// streamCallback takes or fills one block of interleaved samples. converted is
// when its first frame passed or will pass the converter, as far as the host
// knows, and slipped says that the host reported an overflow or underflow.
type streamCallback func(samples []float32, now, converted instant, slipped bool)

// streamRequest says what is wanted of a device. It gets what the device likes
// if that is refused.
type streamRequest struct {
	direction direction
	choice    string
	channel   int        // one that must be among those opened; 0 for none
	rate      SampleRate // zero for the device's own
	buffer    time.Duration
}

// formats lists what to try, the best first.
func (r streamRequest) formats(device Device) (formats []streamFormat) {
	most := r.direction.channels(device)
	tried := map[streamFormat]bool{}
	for _, rate := range []SampleRate{r.rate, device.Rate, 48000, 44100, 96000, 32000, 16000, 8000} {
		// Two come first because an instrument is as often in an interface's second socket.
		for _, channels := range []int{max(2, r.channel), max(1, r.channel), most} {
			format := streamFormat{device, r.direction, channels, rate, r.buffer}
			if rate > 0 && channels <= most && !tried[format] {
				tried[format] = true
				formats = append(formats, format)
			}
		}
	}
	return formats
}

// openStream starts a stream. prepare learns its format before the first
// callback. The result closes the stream.
func openStream(request streamRequest, prepare func(streamFormat) error, callback streamCallback) (closeStream func(), err error) {
	devices, err := host.connect()
	if err != nil {
		return nil, err
	}
	defer func() {
		if closeStream == nil {
			host.disconnect()
		}
	}()
	device, err := findDevice(devices, request.direction, request.choice)
	if err != nil {
		return nil, err
	}
	if most := request.direction.channels(device); request.channel > most {
		return nil, fmt.Errorf("%q has no channel %d: choose 1 to %d", device.Name, request.channel, most)
	}
	var firstRefusal error
	for _, format := range request.formats(device) {
		stream, err := host.open(format, callback)
		if err == nil {
			if err = prepare(format); err != nil {
				stream.close()
				return nil, fmt.Errorf("%q: %w", device.Name, err)
			}
			if err = stream.start(); err == nil {
				return func() { stream.close(); host.disconnect() }, nil
			}
			stream.close()
		}
		if firstRefusal == nil {
			firstRefusal = err
		}
	}
	err = fmt.Errorf("%q cannot be opened (%w): another program may be using it", device.Name, firstRefusal)
	others := filterDevices(usableDevices(devices, request.direction), func(other Device) bool { return other != device })
	if len(others) == 0 {
		return nil, err
	}
	return nil, withChoices(err, others, request.direction)
}
