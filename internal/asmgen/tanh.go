package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	floatBytes  = 4
	lanes       = 8
	vectorBytes = lanes * floatBytes
)

// approximant holds the constants of simd.TanhOf, a vector each.
type approximant struct {
	upper, lower           operand.Mem
	numerator, denominator []operand.Mem // from the highest power; the numerator's leading 1 is left out
}

func declareApproximant() approximant {
	table := build.GLOBL("tanhConstants", build.RODATA|build.NOPTR)
	size := 0
	vectors := func(values ...float32) (places []operand.Mem) {
		for _, value := range values {
			places = append(places, table.Offset(size))
			for range lanes {
				build.DATA(size, operand.F32(value))
				size += floatBytes
			}
		}
		return places
	}
	limits := vectors(4.97, -4.97)
	numerator := vectors(378, 17325, 135135)
	return approximant{limits[0], limits[1], numerator, append(vectors(28, 3150, 62370), numerator[2])}
}

// apply replaces each register by its tanh. Several are worked side by side, so
// that each hides the latency of the others.
func (a approximant) apply(xs ...reg.VecVirtual) {
	squares, tops, bottoms := registers(len(xs)), registers(len(xs)), registers(len(xs))
	for i, x := range xs {
		build.VMINPS(a.upper, x, x)
		build.VMAXPS(a.lower, x, x)
		build.VMULPS(x, x, squares[i])
	}
	for i := range xs {
		build.VADDPS(a.numerator[0], squares[i], tops[i])
		build.VMOVUPS(a.denominator[0], bottoms[i])
	}
	for power, c := range a.denominator[1:] {
		for i := range xs {
			build.VFMADD213PS(c, squares[i], bottoms[i])
			if power+1 < len(a.numerator) {
				build.VFMADD213PS(a.numerator[power+1], squares[i], tops[i])
			}
		}
	}
	for i, x := range xs {
		build.VMULPS(tops[i], x, x)
		build.VDIVPS(bottoms[i], x, x)
	}
}

func registers(n int) []reg.VecVirtual {
	all := make([]reg.VecVirtual, n)
	for i := range all {
		all[i] = build.YMM()
	}
	return all
}

func broadcast(from operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTSS(from, v)
	return v
}

func load(from operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VMOVUPS(from, v)
	return v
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
