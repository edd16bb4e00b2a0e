package simd

//go:noescape
func tile1x32AVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile2x32AVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile1x128AVX512(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile8x32AVX512(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func gateAVX2(x, by []float32)

//go:noescape
func tanhAVX2(x []float32)

// matMul covers the product with the largest tiles that fit. All of them add
// in the same order, so the result does not depend on which were used.
func matMul(c, a, b []float32, p product) {
	tiled := 0
	if hasAVX2 && p.inner > 0 {
		tiled = p.columns - p.columns%tileColumns
	}
	for row := 0; row < p.rows && tiled > 0; {
		rows, factors := min(2, p.rows-row), a[row*p.rowStride:]
		if HasAVX512 && p.rows-row >= 8 {
			rows = 8
		}
		for column := 0; column < tiled; column += tileColumns {
			switch sums := c[row*p.columns+column:]; {
			case rows == 8:
				tile8x32AVX512(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
			case rows == 2:
				tile2x32AVX2(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
			case HasAVX512 && tiled-column >= 4*tileColumns:
				tile1x128AVX512(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
				column += 3 * tileColumns
			default:
				tile1x32AVX2(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
			}
		}
		row += rows
	}
	matMulGo(c, a, b, p, tiled)
}

func gate(x, by []float32) {
	if hasAVX2 {
		gateAVX2(x, by)
	} else {
		gateGo(x, by)
	}
}

func tanh(x []float32) {
	if hasAVX2 {
		tanhAVX2(x)
	} else {
		tanhGo(x)
	}
}
