package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	side  = 40
	cells = side * side
)

// Where the arrays of wave.field begin, in floats from its pressure.
const (
	pressure = side + iota*cells
	down
	across
	speedSquared
	nextAcross
	nextDown
)

// The order of wave.gains.
const (
	leak = iota
	keep
	velocityCarry
	gradient
	velocitySelf
	gradientInput
	velocityNoise
	divergenceInput
	pressureSelf
)

// stencil writes the two passes of wave.stepGo. Every width does the same
// arithmetic in the same order, so their results are equal to the bit.
type stencil struct {
	width
	tanh              approximant
	field, gains, row reg.Register
	leak, keep        reg.VecVirtual
}

func waveSteps() {
	tanh := declareApproximant()
	waveStep("stepAVX2", avx2, tanh)
	waveStep("stepAVX512", avx512, tanh)
}

func waveStep(name string, w width, tanh approximant) {
	build.TEXT(name, build.NOSPLIT, "func(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)")
	if w == avx512 {
		tanh = tanh.widened()
	}
	s := stencil{width: w, tanh: tanh, row: build.GP64(), field: pointer("state"), gains: pointer("weights")}
	s.leak, s.keep = s.gain(leak), s.gain(keep)
	s.velocities()
	s.pressures()
	finish()
}

func pointer(name string) reg.Register {
	return build.Load(build.Param(name), build.GP64())
}

func (s stencil) gain(index int) reg.VecVirtual {
	return s.broadcast(operand.Mem{Base: s.gains, Disp: index * floatBytes})
}

func (s stencil) at(offset int) operand.Mem {
	return element(s.field, s.row, offset)
}

// eachVector loops over the grid, unrolled over the fewest rows that fill whole
// vectors. A column beyond the side lies in the second of them.
func (s stencil) eachVector(label string, body func(column int)) {
	build.XORQ(s.row, s.row)
	build.Label(label)
	column := 0
	for ; column == 0 || column%side != 0; column += int(s.width) {
		body(column)
	}
	build.ADDQ(operand.U8(column), s.row)
	build.CMPQ(s.row, operand.U32(cells))
	build.JB(operand.LabelRef(label))
}

// integrate stores (1−α)·state + α·activation at offset.
func (s stencil) integrate(activation reg.VecVirtual, offset int) {
	state := s.register()
	build.VMULPS(s.at(offset), s.keep, state)
	build.VFMADD231PS(activation, s.leak, state)
	build.VMOVUPS(state, s.at(offset))
}

func (s stencil) velocities() {
	downNoise, acrossNoise := pointer("downNoise"), pointer("acrossNoise")
	carry, slope := s.gain(velocityCarry), s.gain(gradient)
	self, slopeInput, noiseGain := s.gain(velocitySelf), s.gain(gradientInput), s.gain(velocityNoise)
	s.eachVector("velocities", func(column int) {
		p, above, left := s.load(s.at(pressure+column)), s.load(s.at(pressure+column-side)), s.load(s.at(pressure+column-1))
		s.clearLane(left, (side-column%side)%side)
		weigh := func(neighbour reg.VecVirtual, state, next int, noise reg.Register) reg.VecVirtual {
			difference, input, o := s.register(), s.register(), s.load(s.at(state+column))
			build.VSUBPS(neighbour, p, difference)
			build.VMULPS(element(noise, s.row, column), noiseGain, input)
			build.VFMADD231PS(o, self, input)
			build.VFNMADD231PS(difference, slopeInput, input)
			build.VMULPS(carry, o, o)
			build.VFNMADD231PS(difference, slope, o)
			build.VMOVUPS(o, s.at(next+column))
			return input
		}
		vertical, horizontal := weigh(above, down, nextDown, downNoise), weigh(left, across, nextAcross, acrossNoise)
		s.tanh.apply(vertical, horizontal)
		s.integrate(vertical, down+column)
		s.integrate(horizontal, across+column)
	})
}

func (s stencil) pressures() {
	drive, noise := pointer("drive"), pointer("pressureNoise")
	self, coupling, rowGain := s.register(), s.gain(divergenceInput), build.GP64()
	build.LEAQ(operand.Mem{Base: s.gains, Disp: pressureSelf * floatBytes}, rowGain)
	s.eachVector("pressures", func(column int) {
		build.VBROADCASTSS(operand.Mem{Base: rowGain}, self)
		if beyond := column%side + int(s.width) - side; beyond >= 0 { // the row ends in this vector
			build.ADDQ(operand.U8(floatBytes), rowGain)
			if beyond > 0 { // the next one has the upper half
				build.VINSERTF32X8(operand.U8(1), avx2.broadcast(operand.Mem{Base: rowGain}), self, self)
			}
		}
		divergence, right := s.load(s.at(nextDown+column+side)), s.load(s.at(nextAcross+column+1))
		s.clearLane(right, side-1-column%side)
		build.VSUBPS(s.at(nextDown+column), divergence, divergence)
		build.VSUBPS(s.at(nextAcross+column), right, right)
		build.VADDPS(right, divergence, divergence)
		stiffness, input := s.register(), s.load(element(drive, s.row, column))
		build.VMULPS(s.at(speedSquared+column), coupling, stiffness)
		build.VADDPS(element(noise, s.row, column), input, input)
		build.VFMADD231PS(s.at(pressure+column), self, input)
		build.VFNMADD231PS(divergence, stiffness, input)
		s.tanh.apply(input)
		s.integrate(input, pressure+column)
	})
}
