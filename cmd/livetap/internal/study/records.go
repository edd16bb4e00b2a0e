package study

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"strconv"
)

// number is written to four decimals, and as nothing if it is NaN.
type number float64

func (n number) String() string {
	if math.IsNaN(float64(n)) {
		return ""
	}
	// Adding zero turns −0 into 0.
	return strconv.FormatFloat(math.Round(float64(n)*1e4)/1e4+0, 'f', -1, 64)
}

// MarshalJSON implements json.Marshaler.
func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return []byte(n.String()), nil
}

type conditionKey struct {
	Pattern string  `json:"pattern"`
	BPM     float64 `json:"bpm"`
}

type synchronyFields struct {
	R          number `json:"r"`
	Asynchrony number `json:"mean_asynchrony_ms"`
	IBD        number `json:"ibd"`
	F50        number `json:"f50"`
}

type synchronyRow struct {
	conditionKey
	Layer Output `json:"layer"`
	synchronyFields
	SD *synchronyFields `json:"sd,omitempty"`
}

type tatumFields struct {
	Before number `json:"before_ms"`
	After  number `json:"after_ms"`
}

type tatumRow struct {
	conditionKey
	Target number `json:"target_ms"`
	tatumFields
	SD    *tatumFields        `json:"sd,omitempty"`
	Paper *PublishedIntervals `json:"paper,omitempty"`
}

type suppressionFields struct {
	On  number `json:"silent_taps_on"`
	Off number `json:"silent_taps_off"`
}

type suppressionRow struct {
	conditionKey
	suppressionFields
	SD *suppressionFields `json:"sd,omitempty"`
}

// statistic picks the mean or the deviation of a cell's measure.
type statistic func(Cell, Output, Measure) float64

func meanOf(c Cell, output Output, measure Measure) float64 { return c.Spread(output, measure).Mean }
func sdOf(c Cell, output Output, measure Measure) float64   { return c.Spread(output, measure).SD }

// overSeeds fills a set of fields with means, and a second with deviations if
// there are several seeds.
func overSeeds[Fields any](c Cell, fill func(statistic) Fields) (Fields, *Fields) {
	if len(c.Trials) == 1 {
		return fill(meanOf), nil
	}
	sd := fill(sdOf)
	return fill(meanOf), &sd
}

func (c Cell) key() conditionKey { return conditionKey{c.Pattern.String(), c.BPM} }

func (c Cell) synchronyRow(name, output Output) synchronyRow {
	mean, sd := overSeeds(c, func(of statistic) synchronyFields {
		value := func(measure Measure) number { return number(of(c, output, measure)) }
		return synchronyFields{value(R), value(AsynchronyMS), value(IBD), value(F50)}
	})
	return synchronyRow{c.key(), name, mean, sd}
}

func (c Cell) tatumRow() tatumRow {
	mean, sd := overSeeds(c, func(of statistic) tatumFields {
		return tatumFields{number(of(c, TatumBefore, IntervalMS)), number(of(c, Tatum, IntervalMS))}
	})
	row := tatumRow{c.key(), number(milliseconds(c.Tatum())), mean, sd, nil}
	if paper, found := c.Published(); found {
		row.Paper = &paper
	}
	return row
}

func (c Cell) suppressionRow() suppressionRow {
	mean, sd := overSeeds(c, func(of statistic) suppressionFields {
		return suppressionFields{number(of(c, Motor, SilentTaps)), number(of(c, Unsuppressed, SilentTaps))}
	})
	return suppressionRow{c.key(), mean, sd}
}

// WriteJSON writes one object, with the means over the seeds.
func (r *Results) WriteJSON(w io.Writer) error {
	document := struct {
		Seed        uint64           `json:"seed"`
		Seeds       int              `json:"seeds"`
		Damping     []float64        `json:"kp"`
		Rows        []synchronyRow   `json:"rows"`
		Tatum       []tatumRow       `json:"tatum"`
		Suppression []suppressionRow `json:"suppression"`
		Live        []synchronyRow   `json:"live,omitempty"`
	}{Seed: r.FirstSeed, Seeds: r.Seeds, Damping: r.settings.damping()}
	for _, c := range r.Cells {
		document.Rows = append(document.Rows, c.synchronyRow(Tactus, Tactus), c.synchronyRow(Motor, Motor))
		document.Tatum = append(document.Tatum, c.tatumRow())
		document.Suppression = append(document.Suppression, c.suppressionRow())
		if r.Live {
			document.Live = append(document.Live, c.synchronyRow(Tactus, LiveTactus), c.synchronyRow(Motor, LiveMotor))
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// WriteCSV writes a row for each condition, seed and output.
func (r *Results) WriteCSV(w io.Writer) error {
	outputs := []Output{TatumBefore, Tatum, Tactus, Motor, Unsuppressed}
	if r.Live {
		outputs = append(outputs, LiveTactus, LiveMotor)
	}
	rows := [][]string{{"pattern", "bpm", "seed", "layer", "r", "mean_asynchrony_ms", "ibd", "f50", "mean_interval_ms", "silent_taps"}}
	for _, c := range r.Cells {
		for _, trial := range c.Trials {
			for _, output := range outputs {
				row := []string{c.Pattern.String(), number(c.BPM).String(), strconv.FormatUint(trial.Seed, 10), string(output)}
				for _, value := range trial.score(output) {
					row = append(row, number(value).String())
				}
				rows = append(rows, row)
			}
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
