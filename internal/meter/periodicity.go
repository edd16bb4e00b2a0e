package meter

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	shortestPeriod = 0.225 // seconds; a margin around 240 a minute
	longestPeriod  = 1.65  // and around 40
	periodStep     = 1.01  // from one period that is tried to the next
	proposals      = 6

	lagStep = 0.01 // seconds
	lagBins = 650
)

var (
	lagMemory = 8.0  // seconds
	lagWidth  = 0.02 // seconds over which a pair of hits is spread
)

// lagSums holds a value for each lag from 0 on.
type lagSums [lagBins]float64

func (s *lagSums) at(lag float64) float64 {
	position := lag * (1 / lagStep)
	bin := int(position)
	if bin >= lagBins-1 {
		return 0
	}
	return s[bin] + (s[bin+1]-s[bin])*(position-float64(bin))
}

// periodicity is a fading autocorrelation of the hits.
type periodicity struct {
	pairs  lagSums // about the share of hits that had a hit so long before them
	echoes lagSums // the same, each pair counted by how well its accents agree
	hits   float64 // fading count
}

func (p *periodicity) add(past *history) {
	latest := past.back(0)
	kept := p.hits * math.Exp(-latest.gap/lagMemory)
	p.hits = kept + 1
	p.pairs.fade(kept / p.hits)
	p.echoes.fade(kept / p.hits)
	for n := 1; n < past.size(); n++ {
		earlier := past.back(n)
		centre := (latest.at - earlier.at) / lagStep
		if centre >= lagBins {
			break
		}
		echo := floats.Dot(latest.accent[:], earlier.accent[:]) / soundParts
		for bin := max(0, int(centre)-3); bin <= min(lagBins-1, int(centre)+4); bin++ {
			weight := bell((float64(bin)-centre)*(lagStep/lagWidth)) / p.hits
			p.pairs[bin] += weight
			p.echoes[bin] += weight * echo
		}
	}
}

// fade adds a trace to every sum, since one that faded for an hour would turn denormal, and slow.
func (s *lagSums) fade(keep float64) {
	for i := range s {
		s[i] = s[i]*keep + trace
	}
}

func (p *periodicity) recurrence(lag float64) float64 { return p.pairs.at(lag) + p.echoes.at(lag) }

// propose returns the periods whose multiples recur most, best first. Unused places are 0.
func (p *periodicity) propose() (periods [proposals]float64) {
	var heights [proposals]float64
	var before, peak float64
	for period := shortestPeriod; period < longestPeriod; period *= periodStep {
		height := p.recurrence(period) + p.recurrence(2*period) + p.recurrence(3*period)/2 + p.recurrence(4*period)
		height /= period/easyPeriod + easyPeriod/period
		if peak > before && peak >= height && peak > 1e-3 {
			offset := (height - before) / (2 * (2*peak - before - height)) // top of the parabola, in steps
			found, foundHeight := period/periodStep*(1+(periodStep-1)*offset), peak
			for i := range heights {
				if foundHeight > heights[i] {
					foundHeight, heights[i] = heights[i], foundHeight
					found, periods[i] = periods[i], found
				}
			}
		}
		before, peak = peak, height
	}
	return periods
}
