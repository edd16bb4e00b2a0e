//go:build !amd64

package wave

func vectorKernels() []kernel { return nil }
