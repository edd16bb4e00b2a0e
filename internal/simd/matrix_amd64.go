package simd

//go:noescape
func oneRowTileAVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func twoRowTileAVX2(c, a, b []float32, inner, columns, rowStride, innerStride int)

//go:noescape
func gateAVX2(x, by []float32)

func matMul(c, a, b []float32, p product) {
	if !hasAVX2 || p.inner == 0 {
		matMulGo(c, a, b, p)
		return
	}
	for column := 0; column < p.columns; column += tileColumns {
		row := 0
		for ; row+2 <= p.rows; row += 2 {
			twoRowTileAVX2(c[row*p.columns+column:], a[row*p.rowStride:], b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
		}
		if row < p.rows {
			oneRowTileAVX2(c[row*p.columns+column:], a[row*p.rowStride:], b[column:], p.inner, p.columns, p.rowStride, p.innerStride)
		}
	}
}

func gate(x, by []float32) {
	if hasAVX2 {
		gateAVX2(x, by)
	} else {
		gateGo(x, by)
	}
}
