// Without cgo, purego would make a Linux program depend on the C library.

//go:build (linux && cgo) || darwin

package rtmidi

import (
	"unsafe"

	"github.com/ebitengine/purego"
)

var (
	findSymbol  = purego.Dlsym
	register    = purego.RegisterFunc
	newCallback = purego.NewCallback
)

func openLibrary(file string) (uintptr, error) { return purego.Dlopen(file, purego.RTLD_NOW) }

func messageCallback(take func([]byte)) uintptr {
	return newCallback(func(_ float64, message *byte, length, _ uintptr) { take(unsafe.Slice(message, length)) })
}
