package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unroll is the number of vectors, or of matrix rows, in flight at once.
const unroll = 4

func vectorRoutines() {
	dot()
	axpy()
	scale()
	fourRows()
	fromInt16()
}

// block is the part of an array that one turn of a loop handles: a vector, or
// in the tail a single float in the lowest lane, with zeros above it.
type block struct {
	index  reg.Register
	slot   int // which of the unrolled vectors
	single bool
}

func (b block) read(base reg.Register) reg.VecVirtual {
	if !b.single {
		return avx2.load(element(base, b.index, b.slot*lanes))
	}
	v := build.YMM()
	build.VMOVSS(element(base, b.index, 0), v.AsX())
	return v
}

func (b block) write(v reg.VecVirtual, base reg.Register) {
	if b.single {
		build.VMOVSS(v.AsX(), element(base, b.index, 0))
	} else {
		build.VMOVUPS(v, element(base, b.index, b.slot*lanes))
	}
}

// sweep covers n floats: so many vectors at a time, then single vectors, then single floats.
func sweep(n reg.Register, vectors int, body func(block)) {
	index, end := build.GP64(), build.GP64()
	build.XORQ(index, index)
	strides := []int{lanes, 1}
	if vectors > 1 {
		strides = []int{vectors * lanes, lanes, 1}
	}
	for _, stride := range strides {
		loop, test := fmt.Sprint("by", stride), fmt.Sprint("test", stride)
		build.LEAQ(operand.Mem{Base: n, Disp: -stride}, end)
		build.JMP(operand.LabelRef(test))
		build.Label(loop)
		for slot := range max(1, stride/lanes) {
			body(block{index, slot, stride == 1})
		}
		build.ADDQ(operand.U8(stride), index)
		build.Label(test)
		build.CMPQ(index, end)
		build.JLE(operand.LabelRef(loop))
	}
}

func data(name string) reg.Register {
	return build.Load(build.Param(name).Base(), build.GP64())
}

func length(name string) reg.Register {
	return build.Load(build.Param(name).Len(), build.GP64())
}

func scalar(name string) reg.VecVirtual {
	return avx2.broadcast(build.Load(build.Param(name), build.XMM()))
}

func finish() {
	build.VZEROUPPER()
	build.RET()
}

func accumulators() []reg.VecVirtual {
	sums := make([]reg.VecVirtual, unroll)
	for i := range sums {
		sums[i] = zeros()
	}
	return sums
}

// totals returns the sum of each of four vectors, in the lanes of one register.
func totals(v []reg.VecVirtual) reg.VecVirtual {
	result := build.XMM()
	build.VHADDPS(v[1], v[0], v[0])
	build.VHADDPS(v[3], v[2], v[2])
	build.VHADDPS(v[2], v[0], v[0])
	build.VEXTRACTF128(operand.U8(1), v[0], result)
	build.VADDPS(v[0].AsX(), result, result)
	return result
}

func dot() {
	build.TEXT("dotAVX2", build.NOSPLIT, "func(a, b []float32) float32")
	x, y, sums := data("a"), data("b"), accumulators()
	sweep(length("a"), unroll, func(b block) {
		build.VFMADD231PS(b.read(x), b.read(y), sums[b.slot])
	})
	sum := totals(sums)
	build.VHADDPS(sum, sum, sum)
	build.VHADDPS(sum, sum, sum)
	build.VZEROUPPER()
	build.Store(sum, build.ReturnIndex(0))
	build.RET()
}

func axpy() {
	build.TEXT("axpyAVX2", build.NOSPLIT, "func(alpha float32, x, y []float32)")
	alpha, x, y := scalar("alpha"), data("x"), data("y")
	sweep(length("x"), unroll, func(b block) {
		v := b.read(y)
		build.VFMADD231PS(b.read(x), alpha, v)
		b.write(v, y)
	})
	finish()
}

func scale() {
	build.TEXT("scaleAVX2", build.NOSPLIT, "func(alpha float32, x []float32)")
	alpha, x := scalar("alpha"), data("x")
	sweep(length("x"), unroll, func(b block) {
		v := b.read(x)
		build.VMULPS(alpha, v, v)
		b.write(v, x)
	})
	finish()
}

// fourRows multiplies four rows of a matrix by x, loading x once for all.
func fourRows() {
	build.TEXT("fourRowsAVX2", build.NOSPLIT, "func(dst *[4]float32, matrix, x []float32)")
	x, n, sums := data("x"), length("x"), accumulators()
	rows := []reg.Register{data("matrix")}
	for i := range unroll - 1 {
		rows = append(rows, build.GP64())
		build.LEAQ(element(rows[i], n, 0), rows[i+1])
	}
	sweep(n, 1, func(b block) {
		v := b.read(x)
		for i, row := range rows {
			build.VFMADD231PS(b.read(row), v, sums[i])
		}
	})
	build.VMOVUPS(totals(sums), operand.Mem{Base: pointer("dst")})
	finish()
}

func fromInt16() {
	build.TEXT("fromInt16AVX2", build.NOSPLIT, "func(dst []float32, raw []byte, scale float32)")
	dst, raw, factor := data("dst"), data("raw"), scalar("scale")
	sweep(length("dst"), unroll, func(b block) {
		const intBytes = 2
		v, from := build.YMM(), operand.Mem{Base: raw, Index: b.index, Scale: intBytes, Disp: b.slot * lanes * intBytes}
		if b.single {
			one := build.GP32()
			build.MOVWLSX(from, one)
			build.VMOVD(one, v.AsX())
		} else {
			build.VPMOVSXWD(from, v)
		}
		build.VCVTDQ2PS(v, v)
		build.VMULPS(factor, v, v)
		b.write(v, dst)
	})
	finish()
}
