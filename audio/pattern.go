package audio

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const maxPatternSteps = 1024

// Pattern is a rhythm that repeats: for each step, whether it has a hit.
type Pattern []bool

// Preset is a pattern with a name that ParsePattern knows.
type Preset struct {
	Name    string
	Pattern Pattern
}

// Presets returns the seven patterns of Yuan, Wiggins and Botteldooren's paper,
// in its order.
func Presets() []Preset {
	preset := func(name, digits string) Preset {
		pattern := make(Pattern, len(digits))
		for i := range pattern {
			pattern[i] = digits[i] == '1'
		}
		return Preset{name, pattern}
	}
	return []Preset{
		preset("skip", "101001"),
		preset("heartbeat", "101000"),
		preset("march", "10101001"),
		preset("five", "10010"),
		preset("mission", "1001001010"),
		preset("syncopated", "10110010"),
		preset("twelve", "101010100100"),
	}
}

// ParsePattern reads a preset's name, or steps as people type them: 1, x or *
// for a hit, and 0, a dot, a dash, an underscore or o for a rest. Spaces,
// commas and bar lines are ignored.
func ParsePattern(text string) (Pattern, error) {
	var names []string
	for _, preset := range Presets() {
		if strings.EqualFold(strings.TrimSpace(text), preset.Name) {
			return preset.Pattern, nil
		}
		names = append(names, preset.Name)
	}
	var pattern Pattern
	for i, symbol := range []rune(text) {
		switch {
		case strings.ContainsRune("1xX*×", symbol):
			pattern = append(pattern, true)
		case strings.ContainsRune("0.-_oO·", symbol):
			pattern = append(pattern, false)
		case symbol == '…': // what an editor makes of three dots
			pattern = append(pattern, false, false, false)
		case !unicode.IsSpace(symbol) && !strings.ContainsRune("|,", symbol):
			return nil, fmt.Errorf("the pattern %.40q has %q at place %d: write hits as 1 or x and rests as 0 or a dot, or name a preset (%s)",
				text, symbol, i+1, strings.Join(names, ", "))
		}
	}
	if err := pattern.validate(); err != nil {
		return nil, err
	}
	return pattern, nil
}

func (p Pattern) validate() error {
	if len(p) > maxPatternSteps {
		return fmt.Errorf("the pattern has %d steps: the most is %d", len(p), maxPatternSteps)
	}
	if !slices.Contains(p, true) {
		return errors.New("the pattern has no hit: write at least one 1 or x, as in 10110010")
	}
	return nil
}

// String writes the pattern in ones and zeros.
func (p Pattern) String() string {
	digits := make([]byte, len(p))
	for i, hit := range p {
		digits[i] = '0'
		if hit {
			digits[i] = '1'
		}
	}
	return string(digits)
}
