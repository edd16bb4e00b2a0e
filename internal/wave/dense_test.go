package wave

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// Where each kind of unit begins in the paper's state vector h.
const (
	firstP = iota * Cells
	firstDown
	firstAcross
	stateSize
)

// denseWeights builds the chosen rows of W = (A − (1−α)I)/α from the
// discretised wave equation. Courant is the fastest cell's.
func denseWeights(c Config, rows []int) *mat.Dense {
	speeds := waveSpeeds(c.Roughness, c.Seed)
	dx := math.Sqrt2 * slices.Max(speeds) / c.Courant
	half := c.VelocityDamping / 2
	// addVelocity adds weight times an o unit's row of A.
	addVelocity := func(row []float64, weight float64, unit int) {
		cell, slope := unit%Cells, weight/(dx*(1+half))
		row[unit] += weight * (1 - half) / (1 + half)
		row[cell] -= slope
		if unit < firstAcross && cell >= Side {
			row[cell-Side] += slope
		} else if unit >= firstAcross && cell%Side > 0 {
			row[cell-1] += slope
		}
	}
	a := mat.NewDense(len(rows), stateSize, nil)
	for i, unit := range rows {
		row := a.RawRowView(i)
		if unit >= firstDown {
			addVelocity(row, 1, unit)
		} else {
			coupling := speeds[unit] * speeds[unit] / dx
			row[unit] = 1 - c.Damping
			addVelocity(row, coupling, firstDown+unit)
			addVelocity(row, coupling, firstAcross+unit)
			if unit+Side < Cells {
				addVelocity(row, -coupling, firstDown+unit+Side)
			}
			if unit%Side < Side-1 {
				addVelocity(row, -coupling, firstAcross+unit+1)
			}
		}
		row[unit] -= 1 - c.Leak
	}
	a.Scale(1/c.Leak, a)
	return a
}

func (r *Reservoir) state() *mat.VecDense {
	h := mat.NewVecDense(stateSize, nil)
	for i, v := range slices.Concat(r.Pressure(), r.field.down[:], r.field.across[:]) {
		h.SetVec(i, float64(v))
	}
	return h
}

func TestStencilEqualsDenseMatrix(t *testing.T) {
	// A band of rows at a time keeps the 184 MB matrix out of memory.
	const band = 200
	stride := 1
	if testing.Short() {
		stride = 7
	}
	config := Config{Courant: 0.4, Leak: 0.03, Damping: 0.004, VelocityDamping: 0.002, Roughness: 0.8, Seed: 5}
	r, drive := New(config), randomDrive(rand.New(rand.NewPCG(1, 1)), 1)
	for range 50 {
		r.Step(drive)
	}
	before := r.state()
	r.Step(drive)
	after := r.state()

	var units []int
	for unit := 0; unit < stateSize; unit += stride {
		units = append(units, unit)
	}
	for rows := range slices.Chunk(units, band) {
		var input mat.VecDense
		input.MulVec(denseWeights(config, rows), before)
		for i, unit := range rows {
			sum, tolerance := input.AtVec(i), 2e-8
			if unit < firstDown {
				sum, tolerance = sum+float64(drive[unit]), 5e-6
			}
			want := (1-config.Leak)*before.AtVec(unit) + config.Leak*math.Tanh(sum)
			if got := after.AtVec(unit); !(math.Abs(got-want) <= tolerance) {
				t.Fatalf("unit %d is %g, the dense matrix gives %g", unit, got, want)
			}
		}
	}
}
