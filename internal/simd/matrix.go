package simd

// tileColumns is the width of the tiles in which a product is worked out.
const tileColumns = 32

// MatMul adds A·b to c. All are row-major: c is rows×columns, and b is
// inner×columns. A is a, or its transpose if transposed is set. Columns beyond
// a multiple of 32 are slow.
func MatMul(c, a, b []float32, rows, inner, columns int, transposed bool) {
	mustMatch(len(c), rows*columns)
	mustMatch(len(a), rows*inner)
	mustMatch(len(b), inner*columns)
	shape := product{rows: rows, inner: inner, columns: columns, rowStride: inner, innerStride: 1}
	if transposed {
		shape.rowStride, shape.innerStride = 1, rows
	}
	matMul(c, a, b, shape)
}

// Gate zeroes each element of x whose partner in by is not positive.
// Gate(x, x) is the rectifier.
func Gate(x, by []float32) {
	mustMatch(len(x), len(by))
	gate(x, by)
}

// product is the shape of a multiplication, with the strides through A.
type product struct{ rows, inner, columns, rowStride, innerStride int }

// matMulGo works out the columns from first on.
func matMulGo(c, a, b []float32, p product, first int) {
	if first == p.columns {
		return
	}
	for row := range p.rows {
		for k := range p.inner {
			if factor := a[row*p.rowStride+k*p.innerStride]; factor != 0 {
				axpyGo(factor, b[k*p.columns:][first:p.columns], c[row*p.columns:][first:p.columns])
			}
		}
	}
}

func gateGo(x, by []float32) {
	for i, open := range by {
		if !(open > 0) {
			x[i] = 0
		}
	}
}
