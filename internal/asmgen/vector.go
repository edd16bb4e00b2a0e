package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	floatBytes = 4
	lanes      = 8 // of AVX2, which all but the wide stencil use
)

// width is the number of floats in a vector.
type width int

const (
	avx2   width = lanes
	avx512 width = 2 * lanes
)

func (w width) register() reg.VecVirtual {
	if w == avx512 {
		return build.ZMM()
	}
	return build.YMM()
}

func (w width) registers(n int) []reg.VecVirtual {
	all := make([]reg.VecVirtual, n)
	for i := range all {
		all[i] = w.register()
	}
	return all
}

func (w width) broadcast(from operand.Op) reg.VecVirtual {
	v := w.register()
	build.VBROADCASTSS(from, v)
	return v
}

func (w width) load(from operand.Mem) reg.VecVirtual {
	v := w.register()
	build.VMOVUPS(from, v)
	return v
}

// clearLane zeroes one lane of v, if it has such a lane.
func (w width) clearLane(v reg.VecVirtual, lane int) {
	switch {
	case lane >= int(w):
	case w == avx2:
		build.VBLENDPS(operand.U8(1<<lane), zeros(), v, v)
	default:
		bits, kept := build.GP32(), build.K()
		build.MOVL(operand.U32(0xffff&^(1<<lane)), bits)
		build.KMOVW(bits, kept)
		build.VMOVAPS_Z(v, kept, v)
	}
}

func zeros() reg.VecVirtual {
	v := build.YMM()
	build.VXORPS(v, v, v)
	return v
}

// element addresses base[index+offset] in an array of float32.
func element(base, index reg.Register, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: floatBytes, Disp: offset * floatBytes}
}
