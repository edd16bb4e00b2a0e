// Package rtmidi calls RtMidi's C interface, version 5 or later. The library is
// loaded when it is first needed, so a computer without it runs all else.
//
// Its calls can hang, crash and write to standard error, so they belong in a
// process of their own.
package rtmidi

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
)

// device is struct RtMidiWrapper. Its last field, a message, points into an
// exception that no longer exists, and is never read.
type device struct {
	_, _ uintptr // the C++ object, and its callback's data
	ok   bool
}

var c struct {
	compiledAPIs func(apis *int32, room uint32) int32
	apiName      func(api int32) string
	createIn     func(api int32, client string, queueLength uint32) *device
	createOut    func(api int32, client string) *device
	freeIn       func(*device)
	freeOut      func(*device)
	portCount    func(*device) int32
	portName     func(d *device, number uint32, text *byte, room *int32) int32
	open         func(d *device, number uint32, name string)
	openVirtual  func(d *device, name string)
	setCallback  func(d *device, callback, data uintptr)
	send         func(d *device, message *byte, length int32) int32
}

var symbols = map[string]any{
	"rtmidi_get_compiled_api": &c.compiledAPIs, "rtmidi_api_display_name": &c.apiName,
	"rtmidi_in_create": &c.createIn, "rtmidi_out_create": &c.createOut,
	"rtmidi_in_free": &c.freeIn, "rtmidi_out_free": &c.freeOut,
	"rtmidi_get_port_count": &c.portCount, "rtmidi_get_port_name": &c.portName,
	"rtmidi_open_port": &c.open, "rtmidi_open_virtual_port": &c.openVirtual,
	"rtmidi_in_set_callback": &c.setCallback, "rtmidi_out_send_message": &c.send,
}

// Load finds the library. The error says what to install.
func Load() error {
	names := []string{"librtmidi.so.7", "librtmidi.so.6", "librtmidi.so"}
	remedy := `install it with "apt install librtmidi-dev", "dnf install rtmidi" or "pacman -S rtmidi"`
	switch runtime.GOOS {
	case "darwin":
		names = []string{"librtmidi.dylib", "/opt/homebrew/lib/librtmidi.dylib", "/usr/local/lib/librtmidi.dylib", "/opt/local/lib/librtmidi.dylib"}
		remedy = `install it with "brew install rtmidi"`
	case "windows":
		names = []string{"rtmidi.dll", "librtmidi.dll", "librtmidi-7.dll", "librtmidi-6.dll"}
		remedy = `install it in MSYS2 with "pacman -S $MINGW_PACKAGE_PREFIX-rtmidi", or put rtmidi.dll beside livetap.exe`
	}
	if named := os.Getenv("LIVETAP_RTMIDI"); named != "" {
		names, remedy = []string{named}, fmt.Sprintf("correct LIVETAP_RTMIDI, which names %s, or unset it and %s", named, remedy)
	}
	for _, name := range names {
		if library, err := openLibrary(name); err == nil && bind(library, symbols) {
			bind(library, jackSymbols) // which many builds are without
			return nil
		} else if errors.Is(err, errors.ErrUnsupported) {
			return errors.New(`this build, made without cgo or for another system, cannot use MIDI ports: on Linux, build with "make"`)
		}
	}
	return fmt.Errorf("MIDI needs the library RtMidi, version 5 or later: %s", remedy)
}

// bind fills in functions by their names, and reports whether it found them all.
func bind(library uintptr, functions map[string]any) bool {
	for name, function := range functions {
		address, err := findSymbol(library, name)
		if err != nil {
			return false
		}
		register(function, address)
	}
	return true
}

// Client is one direction of one MIDI system, with at most one open port. It is
// not safe for concurrent use.
type Client struct {
	System string // such as "ALSA"

	device *device
	name   string
	input  bool
	server serverWatch
}

// Clients joins each MIDI system that works, under a name. It follows Load.
func Clients(name string, input bool) (clients []*Client) {
	var apis [16]int32
	for _, api := range apis[:c.compiledAPIs(&apis[0], uint32(len(apis)))] {
		client := &Client{System: c.apiName(api), name: name, input: input}
		if input {
			client.device = c.createIn(api, name, 1) // a callback takes the queue's place
		} else {
			client.device = c.createOut(api, name)
		}
		if client.device.ok && client.System != "Dummy" {
			clients = append(clients, client)
		}
	}
	return clients
}

// Ports names the ports that the client could connect to, in the order of their numbers.
func (cl *Client) Ports() []string {
	names := make([]string, max(0, c.portCount(cl.device)))
	for number := range names {
		names[number] = cl.portName(number)
	}
	return names
}

// IsAt says whether a port still has its number, at less cost than Ports.
func (cl *Client) IsAt(number int, name string) bool {
	return number < int(c.portCount(cl.device)) && cl.portName(number) == name
}

func (cl *Client) portName(number int) string {
	var text [512]byte
	room := int32(len(text))
	c.portName(cl.device, uint32(number), &text[0], &room)
	name, _, _ := bytes.Cut(text[:], []byte{0})
	return string(name)
}

// Open connects to a port, and reports whether that worked.
func (cl *Client) Open(number int) bool {
	c.open(cl.device, uint32(number), cl.name)
	return cl.opened()
}

// OpenVirtual offers a port for others to connect to, and reports whether that worked.
func (cl *Client) OpenVirtual() bool {
	c.openVirtual(cl.device, cl.name)
	return cl.opened()
}

func (cl *Client) opened() bool {
	if cl.device.ok && strings.EqualFold(cl.System, "JACK") {
		cl.server.start(cl.name + "-watch")
	}
	return cl.device.ok
}

// Alive says that the system of an open port has not ended.
func (cl *Client) Alive() bool { return !cl.server.ended.Load() }

// OnMessage has an input's messages handed to take, on a thread of the MIDI
// system's, which must not be kept waiting. Clock, active sensing and system
// exclusive messages are left out. It comes before Open.
func (cl *Client) OnMessage(take func(message []byte)) {
	c.setCallback(cl.device, messageCallback(take), 0)
}

// Send puts a message out at once. Only a port that has gone refuses one.
func (cl *Client) Send(message ...byte) { c.send(cl.device, &message[0], int32(len(message))) }

// Close leaves the MIDI system.
func (cl *Client) Close() {
	cl.server.stop()
	if cl.input {
		c.freeIn(cl.device)
	} else {
		c.freeOut(cl.device)
	}
}
