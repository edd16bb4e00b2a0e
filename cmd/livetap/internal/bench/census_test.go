//go:build linux

package bench

import (
	"math"
	"reflect"
	"slices"
	"testing"
)

// census looks at every floating-point number that can be reached from a
// value, exported or not, and lists the fields that hold the bad ones.
type census struct {
	numbers       int
	nan, denormal []string
	seen          map[place]bool
}

type place struct {
	address uintptr
	kind    reflect.Type
}

func takeCensus(root any) *census {
	c := &census{seen: map[place]bool{}}
	c.visit(reflect.ValueOf(root), "")
	return c
}

func (c *census) visit(v reflect.Value, path string) {
	const leastNormal32, leastNormal64 = 0x1p-126, 0x1p-1022
	switch v.Kind() {
	case reflect.Float32:
		c.count(path, leastNormal32, v.Float())
	case reflect.Float64:
		c.count(path, leastNormal64, v.Float())
	case reflect.Complex128:
		c.count(path, leastNormal64, real(v.Complex()), imag(v.Complex()))
	case reflect.Pointer:
		if at := (place{v.Pointer(), v.Type()}); !c.seen[at] {
			c.seen[at] = true
			c.visit(v.Elem(), path)
		}
	case reflect.Interface:
		c.visit(v.Elem(), path)
	case reflect.Struct:
		for i := range v.NumField() {
			c.visit(v.Field(i), path+"."+v.Type().Field(i).Name)
		}
	case reflect.Array, reflect.Slice:
		for i := range v.Len() {
			c.visit(v.Index(i), path)
		}
	}
}

func (c *census) count(path string, leastNormal float64, numbers ...float64) {
	for _, x := range numbers {
		c.numbers++
		if math.IsNaN(x) {
			c.nan = append(c.nan, path)
		} else if x != 0 && math.Abs(x) < leastNormal {
			c.denormal = append(c.denormal, path)
		}
	}
}

func distinct(paths []string) []string { return slices.Compact(slices.Sorted(slices.Values(paths))) }

func TestCensusFindsHiddenNumbers(t *testing.T) {
	type node struct {
		next  *node
		small []float32
		large [2]float64
	}
	first := &node{small: []float32{0, 1e-30, 1e-40}}
	first.next = &node{next: first, large: [2]float64{1e-40, math.NaN()}}
	c := takeCensus(first)
	if c.numbers != 7 || !slices.Equal(c.nan, []string{".next.large"}) || !slices.Equal(c.denormal, []string{".small"}) {
		t.Errorf("%d numbers, NaN in %v, denormals in %v", c.numbers, c.nan, c.denormal)
	}
}
