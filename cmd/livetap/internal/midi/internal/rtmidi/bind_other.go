//go:build !((linux && cgo) || darwin || (windows && amd64))

package rtmidi

import "errors"

func openLibrary(string) (uintptr, error) { return 0, errors.ErrUnsupported }

// Without a library, nothing calls these.
var (
	findSymbol      func(uintptr, string) (uintptr, error)
	register        func(any, uintptr)
	newCallback     func(any) uintptr
	messageCallback func(func([]byte)) uintptr
)
