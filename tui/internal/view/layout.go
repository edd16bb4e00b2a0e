package view

import "github.com/livetap/livetap/realtime"

const (
	minWidth, minHeight = 80, 24
	margin              = 1
	labelWidth          = 14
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
	lanes // of what was heard and predicted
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
	scoreLine
	input
	belowInput
	keys
	parts
)

// plan shares out the rows. The least leave two for the keys on the smallest
// screen, and growth spends further ones, the most useful first. The spectrum
// grows to heights that divide its ten bins.
type plan struct {
	least  [parts]int
	growth []extraRows
}

type extraRows struct {
	part part
	rows int
}

var plainPlan = plan{
	[parts]int{
		header: 1, message: 1, ruler: 1, lanes: 3, player: 1,
		tatum: 1, tactus: 1, motor: 2, beta: 2, damping: 1, spectrum: 3, belowSpectrum: 1,
		pattern: 1, playhead: 1, scoreLine: 1, input: 1,
	},
	[]extraRows{
		{belowMessage, 1}, {belowPlayer, 1}, {belowMotor, 1}, {belowPlayhead, 1}, {lanes, 1},
		{spectrum, 2}, {tatum, 1}, {tactus, 1}, {pattern, 1}, {belowInput, 1},
		{lanes, 1}, {motor, 1}, {beta, 1}, {belowTatum, 1}, {belowTactus, 1},
		{spectrum, 5}, {lanes, 1}, {tatum, 1}, {tactus, 1}, {motor, 1}, {beta, 1}, {pattern, 1},
		{lanes, 1}, {belowPlayer, 1}, {belowMotor, 1}, {belowSpectrum, 1},
	},
}

var kitPlan = plan{
	[parts]int{
		header: 1, message: 1, ruler: 1, lanes: 6, player: 1,
		tatum: 1, tactus: 1, motor: 1, beta: 1, damping: 1, spectrum: 2,
		pattern: 3, scoreLine: 1, input: 1,
	},
	[]extraRows{
		{belowSpectrum, 1}, {spectrum, 1}, {motor, 1}, {beta, 1},
		{belowMessage, 1}, {belowPlayer, 1}, {belowPlayhead, 1}, {belowMotor, 1}, {lanes, 3},
		{spectrum, 2}, {tatum, 1}, {tactus, 1}, {belowInput, 1},
		{motor, 1}, {beta, 1}, {belowTatum, 1}, {belowTactus, 1}, {lanes, 3},
		{spectrum, 5}, {belowPlayer, 1}, {belowMotor, 1}, {belowSpectrum, 1},
	},
}

// layout says where everything goes.
type layout struct {
	bands       [parts]band
	width       int
	timelineEnd int  // the column after the timeline
	field       band // empty unless the waves are shown, to the right of the timeline
	fieldZoom   int  // columns for one unit of the grid
}

func newLayout(plan *plan, width, height, keyRows int, waves bool) layout {
	rows := plan.least
	rows[keys] = keyRows
	spare := height
	for _, n := range rows {
		spare -= n
	}
	for _, more := range plan.growth {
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
		if width >= minWidth+2*fieldSide && top+fieldSide <= l.bands[scoreLine].top {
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

// lane gives the rows of one of so many lanes, counted from the top.
func (l *layout) lane(i, of int) (heard, predicted band) {
	rows := l.bands[lanes].rows / of
	heard = band{l.bands[lanes].top + i*rows, rows - 1}
	return heard, band{heard.bottom() + 1, 1}
}
