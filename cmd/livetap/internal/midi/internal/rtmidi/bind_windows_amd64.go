package rtmidi

import (
	"syscall"
	"unsafe"

	"github.com/ebitengine/purego"
)

func bind(file string) error {
	library, err := syscall.LoadLibrary(file)
	if err != nil {
		return err
	}
	for name, function := range symbols {
		address, err := syscall.GetProcAddress(library, name)
		if err != nil {
			return err
		}
		purego.RegisterFunc(function, address)
	}
	return nil
}

// newCallback lets an integer hold the place of the first argument, a time that
// is not used, because Go's callbacks take no floats on Windows.
func newCallback(take func([]byte)) uintptr {
	return syscall.NewCallback(func(_ uintptr, message *byte, length, _ uintptr) uintptr {
		take(unsafe.Slice(message, length))
		return 0
	})
}
