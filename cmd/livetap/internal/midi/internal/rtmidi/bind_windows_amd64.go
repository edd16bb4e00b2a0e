package rtmidi

import (
	"syscall"
	"unsafe"

	"github.com/ebitengine/purego"
)

var register, newCallback = purego.RegisterFunc, syscall.NewCallback

func openLibrary(file string) (uintptr, error) {
	library, err := syscall.LoadLibrary(file)
	return uintptr(library), err
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return syscall.GetProcAddress(syscall.Handle(library), name)
}

// messageCallback lets an integer hold the place of the first argument, a time
// that is not used, because Go's callbacks take no floats on Windows.
func messageCallback(take func([]byte)) uintptr {
	return newCallback(func(_ uintptr, message *byte, length, _ uintptr) uintptr {
		take(unsafe.Slice(message, length))
		return 0
	})
}
