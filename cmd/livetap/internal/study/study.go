// Package study runs the protocol of Yuan, Wiggins and Botteldooren's paper on
// the reservoirs and layers that the live model is built from. Unlike the live
// model it is told the pattern. docs/methods/study.md describes the method.
package study

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/livetap/livetap/audio"
	"github.com/livetap/livetap/model"
)

const (
	maxSeeds  = 1000
	maxTrials = 50_000
	// maxDamping removes all of a p unit's pressure in one tick.
	maxDamping = 1
)

// Plan says what to run: every pattern at every tempo on every seed.
type Plan struct {
	Patterns  []audio.Pattern
	Tempi     []float64 // in BPM
	FirstSeed uint64
	Seeds     int
	// Damping replaces kp: one value for all layers, or one each for Tatum,
	// Tactus and Motor.
	Damping      []float64
	Live         bool // also score the live model
	Spectrograms bool
}

// Validate reports the first thing that cannot be run.
func (p Plan) Validate() error {
	switch trials := len(p.Patterns) * len(p.Tempi) * p.Seeds; {
	case p.Seeds < 1 || p.Seeds > maxSeeds:
		return fmt.Errorf("cannot run %d seeds: choose 1 to %d", p.Seeds, maxSeeds)
	case trials == 0:
		return errors.New("nothing to run: give at least one pattern and one tempo")
	case trials > maxTrials:
		return fmt.Errorf("%d trials are too many for one run: the most is %d", trials, maxTrials)
	case !slices.Contains([]int{0, 1, places}, len(p.Damping)):
		return fmt.Errorf("kp has %d values: give one for all layers, or three for Tatum, Tactus and Motor", len(p.Damping))
	}
	for _, kp := range p.Damping {
		if !(kp >= 0 && kp <= maxDamping) {
			return fmt.Errorf("a kp of %g is out of range: choose 0 to %d", kp, maxDamping)
		}
	}
	for _, c := range p.conditions() {
		if err := c.validate(); err != nil {
			return err
		}
	}
	return nil
}

// Cautions explains the conditions that the protocol can run but is not made for.
func (p Plan) Cautions() []string {
	var cautions []string
	for _, bpm := range p.Tempi {
		if tatum, least := (Condition{BPM: bpm}).Tatum(), model.Tick(peakReach).Time(); tatum <= least {
			cautions = append(cautions, fmt.Sprintf(
				"at %g BPM a tatum lasts %d ms, and the paper's peak picker needs more than %d: expect missed peaks",
				bpm, tatum.Milliseconds(), least.Milliseconds()))
		}
	}
	heard := defaultSettings().tatum.calibration.to
	for _, c := range p.conditions() {
		if c.Cycle() > heard {
			cautions = append(cautions, fmt.Sprintf(
				"%v repeats every %.1f s, and Tatum and Tactus calibrate on %g s: expect a poor fit",
				c, c.Cycle().Seconds(), heard.Seconds()))
		}
	}
	return cautions
}

func (p Plan) conditions() []Condition {
	var conditions []Condition
	for _, pattern := range p.Patterns {
		for _, bpm := range p.Tempi {
			conditions = append(conditions, Condition{pattern, bpm})
		}
	}
	return conditions
}

// Results is the outcome of a plan.
type Results struct {
	Plan
	// Cells go through the tempi of the first pattern, then of the second.
	Cells []Cell
	// IntervalSpectrograms and PatternSpectrograms are the paper's two sets, on the first seed.
	IntervalSpectrograms, PatternSpectrograms []Spectrogram

	settings settings
}

// Cell is the outcome for the plan's pattern and tempo with these indexes.
func (r *Results) Cell(pattern, tempo int) Cell { return r.Cells[pattern*len(r.Tempi)+tempo] }

// Run carries out a plan on every core. It calls progress at the start and after
// each trial, one call at a time. The results do not depend on the number of cores.
func Run(plan Plan, progress func(done, total int)) (*Results, error) {
	if err := plan.Validate(); err != nil {
		return nil, err
	}
	s := defaultSettings()
	if n := len(plan.Damping); n > 0 {
		s.tatum.damping, s.tactus.damping, s.motor.damping = plan.Damping[0], plan.Damping[tactusPlace%n], plan.Damping[motorPlace%n]
	}
	return run(plan, s, progress)
}

func run(plan Plan, s settings, progress func(done, total int)) (*Results, error) {
	results := &Results{Plan: plan, settings: s}
	for _, c := range plan.conditions() {
		results.Cells = append(results.Cells, Cell{c, make([]Trial, plan.Seeds)})
	}
	var jobs []func() error
	for n := range plan.Seeds {
		pretrained := sync.OnceValue(func() *hierarchy { return newHierarchy(s, plan.FirstSeed+uint64(n)) })
		if n == 0 && plan.Spectrograms {
			jobs = results.spectrogramJobs(pretrained)
		}
		for _, cell := range results.Cells {
			jobs = append(jobs, func() error {
				cell.Trials[n] = pretrained().run(cell.Condition)
				if plan.Live {
					return cell.Trials[n].addLive()
				}
				return nil
			})
		}
	}
	return results, runAll(jobs, progress)
}

func (r *Results) spectrogramJobs(pretrained func() *hierarchy) []func() error {
	conditions := spectrogramConditions()
	spectrograms := make([]Spectrogram, len(conditions))
	r.IntervalSpectrograms, r.PatternSpectrograms = spectrograms[:len(conditions)/2], spectrograms[len(conditions)/2:]
	var jobs []func() error
	for i, c := range conditions {
		jobs = append(jobs, func() error {
			spectrograms[i] = pretrained().spectrogram(c)
			return nil
		})
	}
	return jobs
}

// runAll works through the jobs on every core, and returns the first error.
func runAll(jobs []func() error, progress func(done, total int)) error {
	cores, outcomes := make(chan struct{}, runtime.GOMAXPROCS(0)), make(chan error)
	go func() {
		for _, job := range jobs {
			cores <- struct{}{}
			go func() {
				outcomes <- job()
				<-cores
			}()
		}
	}()
	progress(0, len(jobs))
	var first error
	for done := range jobs {
		if err := <-outcomes; first == nil {
			first = err
		}
		progress(done+1, len(jobs))
	}
	return first
}
