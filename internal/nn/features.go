package nn

import (
	"fmt"
	"reflect"
	"strings"
	"unsafe"
)

// Features are written by name into a struct that holds only float32, alone or in
// arrays and further structs. The network reads the same memory as a vector.
// Layout checks that a type is such a one.

// Width is the number of features in a T.
func Width[T any]() int {
	var features T
	return int(unsafe.Sizeof(features) / unsafe.Sizeof(float32(0)))
}

// Vector is the memory of one set of features.
func Vector[T any](features *T) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(features)), Width[T]())
}

// Matrix is the memory of several, a row each.
func Matrix[T any](rows []T) []float32 {
	return unsafe.Slice((*float32)(unsafe.Pointer(unsafe.SliceData(rows))), len(rows)*Width[T]())
}

// Rows is the reverse of Matrix, for reading a network's outputs by name.
func Rows[T any](matrix []float32) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(matrix))), len(matrix)/Width[T]())
}

// Layout spells out the names and order of a T's features, for a weight file's
// stamp. It panics if T holds anything but float32.
func Layout[T any]() string { return layout(reflect.TypeFor[T]()) }

func layout(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Float32:
		return ""
	case reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), layout(t.Elem()))
	case reflect.Struct:
		fields := make([]string, t.NumField())
		for i := range fields {
			fields[i] = t.Field(i).Name + layout(t.Field(i).Type)
		}
		return "{" + strings.Join(fields, " ") + "}"
	}
	panic(fmt.Sprintf("nn: a feature is a %v, not a float32", t))
}
