//go:build !cgo

package audio

var host soundHost = noHost{}

// noHost stands in for PortAudio, which needs cgo.
type noHost struct{}

func (noHost) connect() ([]Device, error) { return nil, ErrBuiltWithoutDevices }

func (noHost) disconnect() {}

func (noHost) open(streamFormat, streamCallback) (hostStream, error) {
	return nil, ErrBuiltWithoutDevices
}
