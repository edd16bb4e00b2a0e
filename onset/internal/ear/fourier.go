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

// complexRow has the real parts and then the imaginary ones.
type complexRow = [2 * columns]float32

type fourierTables struct {
	down    [2 * halfRows * rows]float32 // the real and the imaginary row of each frequency in turn
	twiddle [halfRows]complexRow
	along   [2 * columns * 2 * columns]float32
}

var tables = sync.OnceValue(func() *fourierTables {
	t := new(fourierTables)
	turn := func(turns float64) (re, im float32) {
		sin, cos := math.Sincos(-2 * math.Pi * turns)
		return float32(cos), float32(sin)
	}
	for k := range halfRows {
		for row := range rows {
			t.down[2*k*rows+row], t.down[(2*k+1)*rows+row] = turn((float64(k) + 0.5) * float64(row) / rows)
		}
		for column := range columns {
			t.twiddle[k][column], t.twiddle[k][columns+column] = turn((float64(k) + 0.5) * float64(column) / (rows * columns))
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

// fourier finds the power in each bin.
type fourier struct {
	halfway, done [halfRows * 2 * columns]float32
}

func (f *fourier) transform(power *[bins]float32, samples *[rows * columns]float32) {
	t := tables()
	clear(f.halfway[:])
	simd.MatMul(f.halfway[:], t.down[:], samples[:], 2*halfRows, rows, columns, false)
	for k := range halfRows {
		row, twiddle := (*complexRow)(f.halfway[k*2*columns:]), &t.twiddle[k]
		for i := range columns {
			re, im := row[i], row[columns+i]
			row[i], row[columns+i] = re*twiddle[i]-im*twiddle[columns+i], re*twiddle[columns+i]+im*twiddle[i]
		}
	}
	clear(f.done[:])
	simd.MatMul(f.done[:], f.halfway[:], t.along[:], halfRows, 2*columns, 2*columns, false)
	for k := range halfRows {
		row := (*complexRow)(f.done[k*2*columns:])
		for i := range columns / 2 {
			mirror := columns - 1 - i
			power[i*rows+k] = row[i]*row[i] + row[columns+i]*row[columns+i]
			power[i*rows+rows-1-k] = row[mirror]*row[mirror] + row[columns+mirror]*row[columns+mirror]
		}
	}
}
