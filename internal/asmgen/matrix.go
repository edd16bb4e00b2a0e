package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func matrixRoutines() {
	tile("oneRowTileAVX2", 1)
	tile("twoRowTileAVX2", 2)
	gate()
}

// tile adds to so many rows of 32 columns of a matrix product, which stay in
// registers while the inner dimension is run through. Strides count floats.
func tile(name string, rows int) {
	build.TEXT(name, build.NOSPLIT, "func(c, a, b []float32, inner, columns, rowStride, innerStride int)")
	number := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	c, a, b := data("c"), data("a"), data("b")
	inner, columns, rowStride, innerStride := number("inner"), number("columns"), number("rowStride"), number("innerStride")
	inRow := func(base, stride reg.Register, row, slot int) operand.Mem {
		if row == 0 {
			return operand.Mem{Base: base, Disp: 4 * slot * lanes}
		}
		return element(base, stride, slot*lanes)
	}
	var sums []reg.VecVirtual
	for i := range rows * unroll {
		sums = append(sums, avx2.load(inRow(c, columns, i/unroll, i%unroll)))
	}
	loop := fmt.Sprint("rows", rows)
	build.Label(loop)
	var factors []reg.VecVirtual
	for row := range rows {
		factors = append(factors, avx2.broadcast(inRow(a, rowStride, row, 0)))
	}
	for slot := range unroll {
		v := avx2.load(inRow(b, nil, 0, slot))
		for row, factor := range factors {
			build.VFMADD231PS(v, factor, sums[row*unroll+slot])
		}
	}
	build.LEAQ(element(a, innerStride, 0), a)
	build.LEAQ(element(b, columns, 0), b)
	build.DECQ(inner)
	build.JNZ(operand.LabelRef(loop))
	for i, sum := range sums {
		build.VMOVUPS(sum, inRow(c, columns, i/unroll, i%unroll))
	}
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
