package figures

import (
	"image/color"
	"math"

	"github.com/livetap/livetap/cmd/livetap/internal/plots"
)

var (
	black = color.NRGBA{A: 255}
	white = color.NRGBA{255, 255, 255, 255}
)

// diverging runs from blue at −1 through white to orange at 1, and no further.
func diverging(value float64) color.NRGBA {
	if math.IsNaN(value) {
		return plots.Faint
	}
	full := plots.Orange
	if value < 0 {
		full = plots.Blue
	}
	share := min(1, math.Abs(value))
	mix := func(channel uint8) uint8 { return uint8(255 - share*float64(255-channel)) }
	return color.NRGBA{mix(full.R), mix(full.G), mix(full.B), 255}
}
