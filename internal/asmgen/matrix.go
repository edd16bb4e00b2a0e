package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func matrixRoutines() {
	tile(avx2, 1, 32, floats)
	tile(avx2, 2, 32, floats)
	tile(avx512, 1, 128, floats)
	tile(avx512, 4, 32, floats)
	tile(avx512, 8, 32, floats)
	tile(avx2, 1, 32, halves)
	tile(avx512, 1, 96, halves)
	tile(avx512, 1, 128, halves)
	gate()
	mulAdd()
	tanh()
}

// storage is how the second factor of a product is kept.
type storage struct {
	prefix, goType string
	bytes          int
	load           func(from, to operand.Op)
}

var (
	floats = storage{"tile", "float32", floatBytes, func(from, to operand.Op) { build.VMOVUPS(from, to) }}
	halves = storage{"halves", "uint16", 2, func(from, to operand.Op) { build.VCVTPH2PS(from, to) }}
)

// tile adds to so many rows and columns of a matrix product, which stay in
// registers while the inner dimension is run through. Strides count floats.
func tile(w width, rows, columns int, kept storage) {
	name := fmt.Sprintf("%s%dx%d%s", kept.prefix, rows, columns, map[width]string{avx2: "AVX2", avx512: "AVX512"}[w])
	build.TEXT(name, build.NOSPLIT, "func(c, a []float32, b []"+kept.goType+", inner, columns, rowStride, innerStride int)")
	number := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	vectors, stride := columns/int(w), number("columns")
	at := func(base reg.Register, vector int) operand.Mem {
		return operand.Mem{Base: base, Disp: floatBytes * vector * int(w)}
	}
	sums := w.registers(rows * vectors)
	eachSum := func(move func(sum reg.VecVirtual, place operand.Mem)) {
		c := data("c")
		for i, sum := range sums {
			if i > 0 && i%vectors == 0 {
				build.LEAQ(element(c, stride, 0), c)
			}
			move(sum, at(c, i%vectors))
		}
	}
	eachSum(func(sum reg.VecVirtual, place operand.Mem) { build.VMOVUPS(place, sum) })

	// A pointer into a serves two rows.
	a, b, inner, rowStride, innerStride := []reg.Register{data("a")}, data("b"), number("inner"), number("rowStride"), number("innerStride")
	for len(a) < rows/2 {
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: a[len(a)-1], Index: rowStride, Scale: 2 * floatBytes}, next)
		a = append(a, next)
	}
	build.Label("inner")
	line := w.registers(vectors)
	for vector, v := range line {
		kept.load(operand.Mem{Base: b, Disp: kept.bytes * vector * int(w)}, v)
	}
	for row := range rows {
		place := at(a[row/2], 0)
		if row%2 == 1 {
			place = element(a[row/2], rowStride, 0)
		}
		factor := w.broadcast(place)
		for vector, v := range line {
			build.VFMADD231PS(v, factor, sums[row*vectors+vector])
		}
	}
	for _, pointer := range a {
		build.LEAQ(element(pointer, innerStride, 0), pointer)
	}
	build.LEAQ(operand.Mem{Base: b, Index: stride, Scale: uint8(kept.bytes)}, b)
	build.DECQ(inner)
	build.JNZ(operand.LabelRef("inner"))
	eachSum(func(sum reg.VecVirtual, place operand.Mem) { build.VMOVUPS(sum, place) })
	finish()
}

func tanh() {
	approximant := declareApproximant()
	build.TEXT("tanhAVX2", build.NOSPLIT, "func(x []float32)")
	x := data("x")
	sweep(length("x"), unroll, func(b block) {
		v := b.read(x)
		approximant.apply(v)
		b.write(v, x)
	})
	finish()
}

func mulAdd() {
	build.TEXT("mulAddAVX2", build.NOSPLIT, "func(sum, x, y []float32)")
	sum, x, y := data("sum"), data("x"), data("y")
	sweep(length("sum"), unroll, func(b block) {
		v := b.read(sum)
		build.VFMADD231PS(b.read(x), b.read(y), v)
		b.write(v, sum)
	})
	finish()
}

func gate() {
	build.TEXT("gateAVX2", build.NOSPLIT, "func(x, by []float32)")
	x, by, zero := data("x"), data("by"), zeros()
	sweep(length("x"), unroll, func(b block) {
		const lessThan = 1
		open := b.read(by)
		build.VCMPPS(operand.U8(lessThan), open, zero, open)
		build.VANDPS(b.read(x), open, open)
		b.write(open, x)
	})
	finish()
}
