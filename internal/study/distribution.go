package study

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// uncertain is a figure with a distribution, in base units.
type uncertain struct {
	name     string
	figure   int
	quantile func(p float64) float64
	whole    bool
}

// DistributionFields lists, for each distribution, the fields that it may state.
var DistributionFields = map[string][]string{
	"uniform":    {"low", "high"},
	"triangular": {"low", "mode", "high"},
	"pert":       {"low", "mode", "high"},
	"normal":     {"mean", "sd", "p10", "p90"},
	"lognormal":  {"median", "p10", "p90"},
}

// distributionReader reads the fields of one figure's distribution.
type distributionReader struct {
	base     *engine.Run
	figure   int
	fields   map[string]string
	problems problem.List
	warnings []engine.Warning
}

// readUncertainty reads the estimate's distributions, in order of name.
func readUncertainty(base *engine.Run) (all []uncertain, warnings []engine.Warning, err error) {
	plan := base.Plan
	var problems problem.List
	refuse := func(name string, err error) {
		for _, p := range problem.From(err) {
			problems.Add(plan.Estimate.Refuse(engine.Spot{Section: "uncertainty", Name: name, OnKey: true}, p))
		}
	}
	if len(plan.Estimate.Uncertainty) == 0 {
		refuse("", problem.New(problem.Missing, "the estimate states no distribution").
			WithHint("add one, such as uncertainty: {prices.electricity: {distribution: triangular, low: 0.8x, high: 1.5x}}"))
	}
	for _, name := range slices.Sorted(maps.Keys(plan.Estimate.Uncertainty)) {
		figure, err := uncertainFigure(plan, name, all)
		if err != nil {
			refuse(name, err)
			continue
		}
		r := &distributionReader{base: base, figure: figure, fields: plan.Estimate.Uncertainty[name]}
		all = append(all, uncertain{plan.Figures[figure].Name, figure, r.read(), plan.Figures[figure].Limits().Whole})
		refuse(name, r.problems.Err())
		warnings = append(warnings, r.warnings...)
	}
	if len(problems) == 0 {
		run := plan.NewRun(1, figuresOf(all)...)
		for _, u := range all {
			if f := &plan.Figures[u.figure]; slices.ContainsFunc(f.Uses, run.Moves) {
				refuse(f.ShortName(), problem.New(problem.Invalid, "%s follows from another uncertain value, and a distribution would cut that tie", f.ShortName()).
					WithHint("multiply its formula by a new variable of 1, and give that the distribution"))
			}
		}
	}
	return all, warnings, problems.Err()
}

func figuresOf(all []uncertain) []int {
	figures := make([]int, len(all))
	for i, u := range all {
		figures[i] = u.figure
	}
	return figures
}

func uncertainFigure(plan *engine.Plan, name string, others []uncertain) (int, error) {
	figure, err := plan.Find(name)
	if err != nil {
		return 0, err
	}
	switch f := &plan.Figures[figure]; {
	case !f.Statable():
		return 0, problem.New(problem.Invalid, "%s is not a variable, input, parameter or price", f.ShortName()).
			WithHint("give the distribution to a value that it is made of; `engine explain` shows them")
	case slices.Contains(figuresOf(others), figure):
		return 0, problem.New(problem.Duplicate, "%s has two distributions", f.ShortName()).WithHint("keep one of them")
	}
	return figure, nil
}

func (r *distributionReader) refuse(code problem.Code, message, hint string) {
	r.problems.Add(problem.New(code, "%s", message).WithHint("%s", hint))
}

func (r *distributionReader) read() func(float64) float64 {
	kind := strings.ToLower(r.fields["distribution"])
	valid, known := DistributionFields[kind]
	if !known {
		r.problems.Add(problem.Unknown("distribution", kind, nil).WithHint("write distribution: uniform, triangular, pert, normal or lognormal"))
		return nil
	}
	for _, field := range slices.Sorted(maps.Keys(r.fields)) {
		if field != "distribution" && !slices.Contains(valid, field) {
			r.problems.Add(problem.Unknown("field", field, nil).WithHint("a %s distribution takes %s", kind, strings.Join(valid, ", ")))
		}
	}
	switch kind {
	case "normal":
		return r.normal()
	case "lognormal":
		return r.lognormal()
	}
	return r.bounded(kind)
}

func (r *distributionReader) bounded(kind string) func(float64) float64 {
	low, high, mode := r.value("low"), r.value("high"), r.central("mode")
	// Of a credit, 0.8x is the larger number.
	if r.isMultiple("low") && r.isMultiple("high") && r.own() < 0 {
		low, high = high, low
	}
	switch {
	case len(r.problems) > 0:
	case low >= high:
		r.refuse(problem.OutOfRange, "low is not below high", "swap them, or remove the distribution")
	case kind == "uniform":
		return distuv.Uniform{Min: low, Max: high}.Quantile
	case mode < low && !quantity.Equal(mode, low) || mode > high && !quantity.Equal(mode, high):
		r.refuse(problem.OutOfRange, "the mode, which is the estimate's own value unless stated, is not between low and high",
			"widen the range, or state mode; for a multiple of the estimate's value write 0.8x")
	case kind == "triangular":
		return distuv.NewTriangle(low, high, min(max(mode, low), high), nil).Quantile
	default:
		beta := distuv.Beta{Alpha: 1 + 4*(mode-low)/(high-low), Beta: 1 + 4*(high-mode)/(high-low)}
		return func(p float64) float64 { return low + (high-low)*beta.Quantile(p) }
	}
	return nil
}

// z90 is how many standard deviations P90 lies above the mean.
var z90 = distuv.UnitNormal.Quantile(0.9)

func (r *distributionReader) normal() func(float64) float64 {
	if !r.has("sd") {
		centre, spread := r.fitted("mean", func(x float64) float64 { return x })
		return distuv.Normal{Mu: centre, Sigma: spread}.Quantile
	}
	mean, sd := r.central("mean"), r.value("sd")
	if r.isMultiple("sd") {
		sd = math.Abs(sd - r.offset())
	} else if written, err := quantity.Parse(r.fields["sd"]); err == nil {
		// A spread of 2 degC is 2 K, not 275.15 K.
		sd -= written.Unit.Offset
	}
	if r.has("p10") || r.has("p90") {
		r.refuse(problem.Invalid, "sd and a percentile both give the spread", "keep one of them")
	} else if sd <= 0 && len(r.problems) == 0 {
		r.refuse(problem.OutOfRange, "sd is not above 0", "state a spread, or remove the distribution")
	}
	return distuv.Normal{Mu: mean, Sigma: sd}.Quantile
}

func (r *distributionReader) lognormal() func(float64) float64 {
	centre, spread := r.fitted("median", math.Log)
	return distuv.LogNormal{Mu: centre, Sigma: spread}.Quantile
}

// fitted finds the normal distribution, on some scale, through any two of P10, the centre and P90.
func (r *distributionReader) fitted(centreField string, scale func(float64) float64) (centre, spread float64) {
	centre = scale(r.central(centreField))
	switch {
	case r.has("p10") && r.has("p90") && r.has(centreField):
		r.refuse(problem.Invalid, "p10, p90 and "+centreField+" are one more than the distribution needs", "keep two of them")
	case r.has("p10") && r.has("p90"):
		low, high := scale(r.value("p10")), scale(r.value("p90"))
		centre, spread = (low+high)/2, (high-low)/(2*z90)
	case r.has("p10"):
		spread = (centre - scale(r.value("p10"))) / z90
	case r.has("p90"):
		spread = (scale(r.value("p90")) - centre) / z90
	default:
		r.refuse(problem.Missing, "the distribution has no spread", "state p10, p90 or both; a normal one may state sd")
	}
	if len(r.problems) == 0 && (!(spread > 0) || math.IsInf(spread, 0)) {
		r.refuse(problem.OutOfRange, "p10, the "+centreField+" and p90 do not rise in that order", "correct them; a lognormal's must all be above 0")
	}
	return centre, spread
}

func (r *distributionReader) has(field string) bool {
	_, stated := r.fields[field]
	return stated
}

func (r *distributionReader) own() float64 { return r.base.Column(r.figure)[0] }

func (r *distributionReader) offset() float64 {
	return shownUnit(&r.base.Plan.Figures[r.figure]).Offset
}

// central reads a field that defaults to the estimate's own value.
func (r *distributionReader) central(field string) float64 {
	if r.has(field) {
		return r.value(field)
	}
	return r.own()
}

func (r *distributionReader) multiple(field string) (float64, bool) {
	text := r.fields[field]
	number := strings.TrimRight(text, "xX×")
	times, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	return times, number != text && err == nil && math.Abs(times) < 1e100
}

func (r *distributionReader) isMultiple(field string) bool {
	_, ok := r.multiple(field)
	return ok
}

// value reads a quantity, or a multiple of the estimate's own value such as 1.2x.
func (r *distributionReader) value(field string) float64 {
	if !r.has(field) {
		r.refuse(problem.Missing, field+" is missing", "state a quantity, or a multiple of the estimate's value such as 1.2x")
		return 0
	}
	if times, ok := r.multiple(field); ok {
		return times*(r.own()-r.offset()) + r.offset()
	}
	var value float64
	written, err := quantity.Parse(r.fields[field])
	if err == nil {
		var warnings []engine.Warning
		value, warnings, err = r.base.Plan.Convert(r.figure, written)
		r.warnings = append(r.warnings, warnings...)
	}
	for _, p := range problem.From(err) {
		p.Message = field + ": " + p.Message
		r.problems.Add(p.WithHint("%s, or a multiple of the estimate's value such as 1.2x", p.Hint))
	}
	return value
}
