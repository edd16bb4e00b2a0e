package simd

//go:noescape
func tile1x32AVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile2x32AVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile4x32AVX512(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile1x128AVX512(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func tile8x32AVX512(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func halves1x32AVX2(c, a []float32, b []uint16, inner, columns, rowStride, innerStride int)

//go:noescape
func halves1x96AVX512(c, a []float32, b []uint16, inner, columns, rowStride, innerStride int)

//go:noescape
func halves1x128AVX512(c, a []float32, b []uint16, inner, columns, rowStride, innerStride int)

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
		if HasAVX512 && p.rows-row >= 4 {
			rows = min(8, (p.rows-row)/4*4)
		}
		for column := 0; column < tiled; column += tileColumns {
			switch sums := c[row*p.columns+column:]; {
			case rows == 8:
				tile8x32AVX512(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
			case rows == 4:
				tile4x32AVX512(sums, factors, b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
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

func mulHalves(c, a []float32, b Halves) bool {
	if !hasAVX2 || len(a) == 0 || len(c)%tileColumns != 0 {
		return false
	}
	for column := 0; column < len(c); column += tileColumns {
		switch left := len(c) - column; {
		case HasAVX512 && left%(3*tileColumns) == 0:
			halves1x96AVX512(c[column:], a, b[column:], len(a), len(c), 0, 1)
			column += 2 * tileColumns
		case HasAVX512 && left >= 4*tileColumns:
			halves1x128AVX512(c[column:], a, b[column:], len(a), len(c), 0, 1)
			column += 3 * tileColumns
		default:
			halves1x32AVX2(c[column:], a, b[column:], len(a), len(c), 0, 1)
		}
	}
	return true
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
