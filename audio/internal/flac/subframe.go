package flac

// The kinds of subframe. A predictor's order is added to its kind.
const (
	constant = 0
	verbatim = 1
	fixed    = 8
	linear   = 31

	maxOrder = 32
)

// fixedWeights are the fixed predictors by order, oldest sample first.
var fixedWeights = [...][]int64{{}, {1}, {-1, 2}, {1, -3, 3}, {-1, 4, -6, 4}}

// readSubframe decodes one channel of a frame, whose samples are width bits wide.
func (d *Decoder) readSubframe(samples []int64, width int) error {
	b := &d.bits
	kind, wasted := b.unsigned(7), 0
	if b.unsigned(1) == 1 {
		wasted = b.unary() + 1
	}
	if width -= wasted; width < 1 {
		return corrupt("samples have no bits")
	}
	var err error
	switch {
	case kind == constant:
		value := b.signed(width)
		for i := range samples {
			samples[i] = value
		}
	case kind == verbatim:
		d.readPlain(samples, width)
	case kind >= fixed && kind < fixed+len(fixedWeights):
		err = d.readPredicted(samples, width, kind-fixed, false)
	case kind > linear && kind <= linear+maxOrder:
		err = d.readPredicted(samples, width, kind-linear, true)
	default:
		err = corrupt("a subframe is of no known kind")
	}
	if wasted > 0 {
		for i := range samples {
			samples[i] <<= wasted
		}
	}
	return err
}

func (d *Decoder) readPlain(values []int64, width int) {
	for i := range values {
		values[i] = d.bits.signed(width)
	}
}

func (d *Decoder) readPredicted(samples []int64, width, order int, ownWeights bool) error {
	if order > len(samples) {
		return corrupt("a predictor is longer than its frame")
	}
	d.readPlain(samples[:order], width)
	var room [maxOrder]int64
	weights, shift := room[:order], int64(0)
	if ownWeights {
		precision := d.bits.unsigned(4) + 1
		if shift = d.bits.signed(5); shift < 0 {
			return corrupt("a predictor's shift is negative")
		}
		for i := range weights {
			weights[order-1-i] = d.bits.signed(precision)
		}
	} else {
		copy(weights, fixedWeights[order])
	}
	if err := d.readResiduals(samples, order); err != nil {
		return err
	}
	addPrediction(samples, weights, uint(shift))
	return nil
}

// readResiduals fills samples from the place order on.
func (d *Decoder) readResiduals(samples []int64, order int) error {
	method, parts := d.bits.unsigned(2), 1<<d.bits.unsigned(4)
	partLength := len(samples) / parts
	if method > 1 || partLength*parts != len(samples) || partLength < order {
		return corrupt("a frame's parts do not add up")
	}
	parameterBits := 4 + method
	for start, end := order, partLength; end <= len(samples); start, end = end, end+partLength {
		if lowBits := d.bits.unsigned(parameterBits); lowBits == 1<<parameterBits-1 {
			d.readPlain(samples[start:end], d.bits.unsigned(5))
		} else {
			d.bits.rice(samples[start:end], lowBits)
		}
	}
	return nil
}

// addPrediction turns residuals into samples, each from those before it.
func addPrediction(samples, weights []int64, shift uint) {
	for i := len(weights); i < len(samples); i++ {
		past := samples[i-len(weights):][:len(weights)]
		var sum int64
		for j, weight := range weights {
			sum += weight * past[j]
		}
		samples[i] += sum >> (shift & 63)
	}
}
