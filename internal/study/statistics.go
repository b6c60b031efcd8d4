package study

import (
	"fmt"
	"math"
	"runtime"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/report"
)

// Simulation is the spread of a total. Its statistics are of the samples that were not refused.
type Simulation struct {
	Subject
	Samples int     `json:"samples"`
	Seed    uint64  `json:"seed"`
	Mean    float64 `json:"mean"`
	SD      float64 `json:"sd"`
	Min     float64 `json:"min"`
	P10     float64 `json:"p10"`
	P50     float64 `json:"p50"`
	P90     float64 `json:"p90"`
	Max     float64 `json:"max"`
	// AtConfidence is the total that Confidence percent of the samples stay within. Contingency is that less Base.
	Confidence   float64 `json:"confidence"`
	AtConfidence float64 `json:"at_confidence"`
	Contingency  float64 `json:"contingency"`
	Histogram    []Bin   `json:"histogram"`
	// Refused counts the samples with no total, and Refusals says why.
	Refused  int     `json:"refused"`
	Refusals []Tally `json:"refusals"`
}

// Bin counts the totals from From up to To. The first and the last bin also hold the far tails.
type Bin struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Count int     `json:"count"`
}

// WarnRefused marks a simulation whose statistics leave samples out.
const WarnRefused = "refused_samples"

// Assemble gives the simulation of all the parts, which are in order.
func (s *Simulator) Assemble(parts []*Part) (*Simulation, error) {
	r := &Simulation{Subject: s.subject, Samples: s.options.Samples, Seed: s.options.Seed, Confidence: s.options.Confidence, Refusals: []Tally{}}
	totals := make([]float64, 0, r.Samples)
	var warnings []Tally
	unit := s.plan.Figures[s.total].Unit
	for _, part := range parts {
		for _, total := range part.Totals {
			totals = append(totals, unit.FromBase(total))
		}
		for _, tally := range part.Refusals {
			r.Refusals, r.Refused = count(r.Refusals, tally), r.Refused+tally.Samples
		}
		for _, tally := range part.Warnings {
			warnings = count(warnings, tally)
		}
	}
	sortTallies(r.Refusals)
	sortTallies(warnings)
	if len(totals)+r.Refused != r.Samples {
		return nil, fmt.Errorf("the parts of a simulation hold %d samples, not %d", len(totals)+r.Refused, r.Samples)
	}
	if len(totals) < 2 {
		return nil, problem.New(problem.OutOfRange, "%d of %d samples were refused: %s", r.Refused, r.Samples, r.Refusals[0].Message).
			WithHint("keep the distributions within the values' limits")
	}
	r.describe(totals)
	if math.IsInf(r.SD, 0) || math.IsNaN(r.SD) {
		return nil, problem.New(problem.NotFinite, "the totals are too widely spread to describe").WithHint("narrow the distributions")
	}
	r.warn(warnings)
	return r, nil
}

func (r *Simulation) describe(totals []float64) {
	sortOnCores(totals, runtime.GOMAXPROCS(0))
	// Linear between order statistics, as in a spreadsheet's PERCENTILE.INC.
	percentile := func(percent float64) float64 {
		rank, fraction := math.Modf(percent / 100 * float64(len(totals)-1))
		low, high := totals[int(rank)], totals[min(int(rank)+1, len(totals)-1)]
		return low + fraction*(high-low)
	}
	r.Mean, r.SD = stat.MeanStdDev(totals, nil)
	r.Min, r.P10, r.P50, r.P90, r.Max = totals[0], percentile(10), percentile(50), percentile(90), totals[len(totals)-1]
	r.AtConfidence = percentile(r.Confidence)
	r.Contingency = r.AtConfidence - r.Base
	r.Histogram = histogram(totals, percentile(0.1), percentile(99.9))
}

// histogram spans low to high, so that a few far samples do not squeeze the rest into one bin.
func histogram(sorted []float64, low, high float64) []Bin {
	const bins = 20
	if low == high {
		return []Bin{{low, high, len(sorted)}}
	}
	histogram := make([]Bin, bins)
	counted := 0
	for i := range histogram {
		bin := Bin{From: low + (high-low)*float64(i)/bins, To: low + (high-low)*float64(i+1)/bins, Count: len(sorted) - counted}
		if i < bins-1 {
			bin.Count = sort.SearchFloat64s(sorted, bin.To) - counted
		}
		histogram[i], counted = bin, counted+bin.Count
	}
	return histogram
}

func (r *Simulation) warn(tallies []Tally) {
	share := func(samples int) string {
		return fmt.Sprintf("%s of %s samples", report.Fixed(float64(samples), 0), report.Fixed(float64(r.Samples), 0))
	}
	var warnings []engine.Warning
	for _, tally := range r.Refusals {
		warnings = append(warnings, engine.Warning{
			Code: WarnRefused, Message: share(tally.Samples) + " were refused, and the statistics leave them out; the first: " + tally.Message,
		})
	}
	for _, tally := range tallies {
		warnings = append(warnings, engine.Warning{Code: tally.Code, Message: "in " + share(tally.Samples) + ", " + tally.Message})
	}
	r.Warnings = append(append([]engine.Warning{}, warnings...), r.Warnings...)
}
