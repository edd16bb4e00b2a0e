package ear

import (
	"math"
	"sync"

	"github.com/livetap/livetap/internal/simd"
)

// The transform takes 512 samples as 16 rows of 32, and works down the columns and then along the rows (Cooley and
// Tukey, 1965). Both steps are products of small matrices, which vector units do several times faster than a general FFT.
// Bin k lies at (k + ½) / 512 of the rate. That makes the upper half a mirror of the lower, so half the rows suffice.
const (
	rows, columns = 16, 32
	halfRows      = rows / 2
	bins          = halfRows * columns
)

// complexRows has, for each of half the rows, its real parts and then its imaginary ones.
type complexRows = [halfRows * 2 * columns]float32

// Turning a + bi by an angle gives (a + bi) cos + (−b + ai) sin, so the first step yields both of those.
type fourierTables struct {
	down, downTurned [2 * halfRows * rows]float32
	cos, sin         complexRows
	along            [2 * columns * 2 * columns]float32
}

var tables = sync.OnceValue(func() *fourierTables {
	t := new(fourierTables)
	turn := func(turns float64) (re, im float32) {
		sin, cos := math.Sincos(-2 * math.Pi * turns)
		return float32(cos), float32(sin)
	}
	for k := range halfRows {
		for row := range rows {
			re, im := turn((float64(k) + 0.5) * float64(row) / rows)
			t.down[2*k*rows+row], t.down[(2*k+1)*rows+row] = re, im
			t.downTurned[2*k*rows+row], t.downTurned[(2*k+1)*rows+row] = -im, re
		}
		for i := range 2 * columns {
			t.cos[k*2*columns+i], t.sin[k*2*columns+i] = turn((float64(k) + 0.5) * float64(i%columns) / (rows * columns))
		}
	}
	for column := range columns {
		fromReal, fromImaginary := t.along[column*2*columns:], t.along[(columns+column)*2*columns:]
		for k := range columns {
			re, im := turn(float64(k*column) / columns)
			fromReal[k], fromReal[columns+k], fromImaginary[k], fromImaginary[columns+k] = re, im, -im, re
		}
	}
	return t
})

// transform finds the power in each bin.
func transform(power *[bins]float32, samples *[rows * columns]float32) {
	var down, turned, halfway, done, squares complexRows
	t := tables()
	simd.MatMul(down[:], t.down[:], samples[:], 2*halfRows, rows, columns, false)
	simd.MatMul(turned[:], t.downTurned[:], samples[:], 2*halfRows, rows, columns, false)
	simd.MulAdd(halfway[:], down[:], t.cos[:])
	simd.MulAdd(halfway[:], turned[:], t.sin[:])
	simd.MatMul(done[:], halfway[:], t.along[:], halfRows, 2*columns, 2*columns, false)
	simd.MulAdd(squares[:], done[:], done[:])
	for k := range halfRows {
		row := (*[2 * columns]float32)(squares[k*2*columns:])
		for i := range columns / 2 {
			mirror := columns - 1 - i
			power[i*rows+k], power[i*rows+rows-1-k] = row[i]+row[columns+i], row[mirror]+row[columns+mirror]
		}
	}
}
