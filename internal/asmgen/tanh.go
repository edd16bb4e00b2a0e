package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// approximant holds the constants of simd.TanhOf, a vector each.
type approximant struct {
	width
	upper, lower           operand.Op
	numerator, denominator []operand.Op // from the highest power; the numerator's leading 1 is left out
}

func declareApproximant() approximant {
	table := build.GLOBL("tanhConstants", build.RODATA|build.NOPTR)
	size := 0
	vectors := func(values ...float32) (places []operand.Op) {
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
	return approximant{avx2, limits[0], limits[1], numerator, append(vectors(28, 3150, 62370), numerator[2])}
}

// widened loads the constants into registers, of which AVX-512 has enough.
func (a approximant) widened() approximant {
	all := func(places []operand.Op) (vectors []operand.Op) {
		for _, place := range places {
			vectors = append(vectors, avx512.broadcast(place))
		}
		return vectors
	}
	return approximant{avx512, avx512.broadcast(a.upper), avx512.broadcast(a.lower), all(a.numerator), all(a.denominator)}
}

// apply replaces each register by its tanh. Several are worked side by side, so
// that each hides the latency of the others.
func (a approximant) apply(xs ...reg.VecVirtual) {
	squares, tops, bottoms := a.registers(len(xs)), a.registers(len(xs)), a.registers(len(xs))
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
