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

// Where the arrays of wave.field begin, in floats.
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

// stencil writes the two passes of wave.stepGo, each unrolled over a row.
type stencil struct {
	tanh              approximant
	field, gains, row reg.Register
	leak, keep        reg.VecVirtual
}

func waveStep() {
	s := stencil{tanh: declareApproximant(), row: build.GP64()}
	build.TEXT("stepAVX2", build.NOSPLIT, "func(state, weights, drive, pressureNoise, downNoise, acrossNoise *float32)")
	s.field, s.gains = pointer("state"), pointer("weights")
	s.leak, s.keep = s.gain(leak), s.gain(keep)
	s.velocities()
	s.pressures()
	finish()
}

func pointer(name string) reg.Register {
	return build.Load(build.Param(name), build.GP64())
}

func (s stencil) gain(index int) reg.VecVirtual {
	return broadcast(operand.Mem{Base: s.gains, Disp: index * floatBytes})
}

func (s stencil) at(offset int) operand.Mem {
	return element(s.field, s.row, offset)
}

func (s stencil) eachVector(label string, body func(column int)) {
	build.XORQ(s.row, s.row)
	build.Label(label)
	for column := 0; column < side; column += lanes {
		body(column)
	}
	build.ADDQ(operand.U8(side), s.row)
	build.CMPQ(s.row, operand.U32(cells))
	build.JB(operand.LabelRef(label))
}

// integrate stores (1−α)·state + α·activation at offset.
func (s stencil) integrate(activation reg.VecVirtual, offset int) {
	state := build.YMM()
	build.VMULPS(s.at(offset), s.keep, state)
	build.VFMADD231PS(activation, s.leak, state)
	build.VMOVUPS(state, s.at(offset))
}

func (s stencil) velocities() {
	downNoise, acrossNoise := pointer("downNoise"), pointer("acrossNoise")
	carry, slope := s.gain(velocityCarry), s.gain(gradient)
	self, slopeInput, noiseGain := s.gain(velocitySelf), s.gain(gradientInput), s.gain(velocityNoise)
	s.eachVector("velocities", func(column int) {
		p, above, left := load(s.at(pressure+column)), load(s.at(pressure+column-side)), load(s.at(pressure+column-1))
		if column == 0 {
			build.VBLENDPS(operand.U8(1), zeros(), left, left)
		}
		weigh := func(neighbour reg.VecVirtual, state, next int, noise reg.Register) reg.VecVirtual {
			difference, input, o := build.YMM(), build.YMM(), load(s.at(state+column))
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
	self, coupling, rowGain := build.YMM(), s.gain(divergenceInput), build.GP64()
	build.LEAQ(operand.Mem{Base: s.gains, Disp: pressureSelf * floatBytes}, rowGain)
	s.eachVector("pressures", func(column int) {
		if column == 0 {
			build.VBROADCASTSS(operand.Mem{Base: rowGain}, self)
			build.ADDQ(operand.U8(floatBytes), rowGain)
		}
		divergence, right := load(s.at(nextDown+column+side)), load(s.at(nextAcross+column+1))
		if column == side-lanes {
			build.VBLENDPS(operand.U8(1<<(lanes-1)), zeros(), right, right)
		}
		build.VSUBPS(s.at(nextDown+column), divergence, divergence)
		build.VSUBPS(s.at(nextAcross+column), right, right)
		build.VADDPS(right, divergence, divergence)
		stiffness, input := build.YMM(), load(element(drive, s.row, column))
		build.VMULPS(s.at(speedSquared+column), coupling, stiffness)
		build.VADDPS(element(noise, s.row, column), input, input)
		build.VFMADD231PS(s.at(pressure+column), self, input)
		build.VFNMADD231PS(divergence, stiffness, input)
		s.tanh.apply(input)
		s.integrate(input, pressure+column)
	})
}
