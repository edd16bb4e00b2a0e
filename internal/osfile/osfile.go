// Package osfile answers two questions about files that package os leaves to its callers.
package osfile

import (
	"errors"
	"io/fs"
	"os"
)

// IsRegular reports whether file is on a disk, unlike a pipe, a device or nil.
func IsRegular(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// Reason is err without its operation and path, for a message that names the file itself.
func Reason(err error) error {
	if withPath := (*fs.PathError)(nil); errors.As(err, &withPath) {
		return withPath.Err
	}
	return err
}
