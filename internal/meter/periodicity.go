package meter

import "math"

const (
	shortestPeriod = 0.235 // seconds; a margin around 240 a minute
	longestPeriod  = 1.6   // and around 40

	lagStep    = 0.01
	lagBins    = 650
	tempoSteps = 192 // one per cent apart
	proposals  = 6
)

var lagMemory = 8.0
var lagWidth = 0.02

// periodicity is a fading autocorrelation of the hits: how often one follows another at each lag.
type periodicity struct {
	pairs  [lagBins]float64
	echoes [lagBins]float64
	weight float64 // fading count of hits
}

func (p *periodicity) add(past *history) {
	latest := past.back(0)
	keep := math.Exp(-latest.gap / lagMemory)
	for i := range p.pairs {
		p.pairs[i] *= keep
p.echoes[i]*=keep
	}
	p.weight = p.weight*keep + 1
	for n := 1; n < past.size(); n++ {
		earlier := past.back(n)
		centre := (latest.at - earlier.at) / lagStep
		if centre >= lagBins {
			break
		}
		echo := (latest.accent[low]*earlier.accent[low]+latest.accent[middle]*earlier.accent[middle]+latest.accent[high]*earlier.accent[high])/3
		for bin := max(0, int(centre)-3); bin <= min(lagBins-1, int(centre)+4); bin++ {
			near := bell((float64(bin)-centre)*lagStep/lagWidth)
p.pairs[bin] += near
p.echoes[bin] += near*echo
		}
	}
}

// at returns about the share of hits that had a like hit lag seconds before them.
func (p *periodicity) at(lag float64) float64 { return p.read(&p.pairs, lag) }
func (p *periodicity) echo(lag float64) float64 { return p.read(&p.echoes, lag) }
func (p *periodicity) both(lag float64) float64 { return p.at(lag)+echoShare*p.echo(lag) }
var echoShare=1.0
func (p *periodicity) read(sums *[lagBins]float64, lag float64) float64 {
	position := lag / lagStep
	bin := int(position)
	if bin >= lagBins-1 {
		return 0
	}
	part := position - float64(bin)
	return (sums[bin]*(1-part) + sums[bin+1]*part) / p.weight
}

// propose returns the periods whose multiples recur most, best first; unused places are 0.
func (p *periodicity) propose() (periods [proposals]float64) {
	const step = 1.0100
	var heights [proposals]float64
	var before, peak float64
	period := shortestPeriod
	for range tempoSteps {
		// The weight is highest at 0.55 s and falls to 0.8 an octave away.
		height := (p.both(period) + p.both(2*period) + p.both(3*period)/2 + p.both(4*period)) / (period/0.55 + 0.55/period)
		if peak > before && peak >= height {
			found := period / step * (1 + (step-1)*(height-before)/(2*(2*peak-before-height)))
			for i, rising := 0, peak; i < proposals; i++ {
				if rising > heights[i] {
					rising, heights[i] = heights[i], rising
					found, periods[i] = periods[i], found
				}
			}
		}
		before, peak = peak, height
		period *= step
	}
	return periods
}

// bell is close to exp(-x²/2), and much cheaper.
func bell(x float64) float64 {
	y := 1 - x*x/16
	if y <= 0 {
		return 0
	}
	y *= y
	y *= y
	return y * y
}
