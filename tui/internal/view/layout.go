package view

import "github.com/livetap/livetap/realtime"

const (
	minWidth, minHeight = 80, 24
	margin              = 1
	labelWidth          = 13
	messageRow          = 1
	fieldSide           = len(realtime.Field{})
)

// band is a run of rows.
type band struct{ top, rows int }

func (b band) bottom() int      { return b.top + b.rows - 1 }
func (b band) holds(y int) bool { return y >= b.top && y <= b.bottom() }

// part names a band of the screen. They are listed from the top down.
type part int

const (
	header part = iota
	message
	belowMessage
	ruler
	heard
	predicted
	player
	belowPlayer
	tatum
	belowTatum
	tactus
	belowTactus
	motor
	belowMotor
	beta
	damping
	spectrum
	belowSpectrum
	pattern
	playhead
	belowPlayhead
	scores
	input
	belowInput
	keys
	parts
)

// leastRows leave two rows for the keys on the smallest screen.
var leastRows = [parts]int{
	header: 1, message: 1, ruler: 1, heard: 2, predicted: 1, player: 1,
	tatum: 1, tactus: 1, motor: 2, beta: 2, damping: 1, spectrum: 3, belowSpectrum: 1,
	pattern: 1, playhead: 1, scores: 1, input: 1,
}

// growth spends further rows, the most useful first. The spectrum grows only
// to heights that divide its ten bins.
var growth = [...]struct {
	part part
	rows int
}{
	{belowMessage, 1}, {belowPlayer, 1}, {belowMotor, 1}, {belowPlayhead, 1}, {heard, 1},
	{spectrum, 2}, {tatum, 1}, {tactus, 1}, {pattern, 1}, {belowInput, 1},
	{heard, 1}, {motor, 1}, {beta, 1}, {belowTatum, 1}, {belowTactus, 1},
	{spectrum, 5}, {heard, 1}, {tatum, 1}, {tactus, 1}, {motor, 1}, {beta, 1}, {pattern, 1},
	{heard, 1}, {belowPlayer, 1}, {belowMotor, 1}, {belowSpectrum, 1},
}

// layout says where everything goes.
type layout struct {
	bands       [parts]band
	width       int
	timelineEnd int  // the column after the timeline
	field       band // empty unless the waves are shown, to the right of the timeline
	fieldZoom   int  // columns for one unit of the grid
}

func newLayout(width, height, keyRows int, waves bool) layout {
	rows := leastRows
	rows[keys] = keyRows
	spare := height
	for _, n := range rows {
		spare -= n
	}
	for _, more := range growth {
		if more.rows <= spare {
			rows[more.part] += more.rows
			spare -= more.rows
		}
	}
	rows[belowInput] += spare

	l := layout{width: width, timelineEnd: width - margin}
	top := 0
	for p, n := range rows {
		l.bands[p] = band{top, n}
		top += n
	}
	if waves {
		top = l.bands[ruler].top
		l.fieldZoom = 1
		if width >= minWidth+2*fieldSide && top+fieldSide <= l.bands[scores].top {
			l.fieldZoom = 2
		}
		l.field = band{top, fieldSide * l.fieldZoom / 2}
		l.timelineEnd -= fieldSide*l.fieldZoom + margin
	}
	return l
}

// end is the column after the last that text may use on row y.
func (l *layout) end(y int) int {
	if l.field.holds(y) {
		return l.timelineEnd
	}
	return l.width - margin
}
