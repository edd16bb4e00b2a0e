// Without cgo, purego would make a Linux program depend on the C library.

//go:build (linux && cgo) || darwin

package rtmidi

import (
	"unsafe"

	"github.com/ebitengine/purego"
)

func bind(file string) error {
	library, err := purego.Dlopen(file, purego.RTLD_NOW)
	if err != nil {
		return err
	}
	for name, function := range symbols {
		address, err := purego.Dlsym(library, name)
		if err != nil {
			return err
		}
		purego.RegisterFunc(function, address)
	}
	return nil
}

func newCallback(take func([]byte)) uintptr {
	return purego.NewCallback(func(_ float64, message *byte, length, _ uintptr) { take(unsafe.Slice(message, length)) })
}
