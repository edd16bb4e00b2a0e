//go:build !((linux && cgo) || darwin || (windows && amd64))

package rtmidi

import "errors"

func bind(string) error { return errors.ErrUnsupported }

func newCallback(func([]byte)) uintptr { return 0 }
