package web

import (
	"math"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

type studyForm struct {
	Heading estimateHeading
	Faults  faults
	Fields  []field
	Spreads spreadRows
	// Values are those that can have a distribution, with what each is now.
	Values []option
}

// numberReader reads a form's numbers, and gathers what is wrong with them.
type numberReader struct {
	*visit
	problems problem.List
}

func (r *numberReader) percent(name string) float64 {
	text := strings.TrimSpace(strings.TrimSuffix(r.value(name), "%"))
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value > 0) || math.IsInf(value, 0) {
		r.problems.Add(problem.New(problem.Invalid, "write a percentage above 0, such as 10").In("", name))
	}
	return value
}

func (r *numberReader) count(name string, least uint64) uint64 {
	value, err := strconv.ParseUint(strings.NewReplacer(",", "", " ", "").Replace(r.value(name)), 10, 63)
	if err != nil || value < least {
		r.problems.Add(problem.New(problem.Invalid, "write a whole number of at least %d", least).In("", name))
	}
	return value
}

func (v *visit) sensitivityForm() error { return v.showSensitivityForm(nil) }

func (v *visit) showSensitivityForm(fault error) error {
	rerun, err := v.Service.Rerun(v.ctx, v.id())
	if err != nil {
		return err
	}
	form := studyForm{Heading: v.headingOf(rerun.Logged), Faults: v.faults(fault).withoutPlaces()}
	form.Fields = []field{
		v.field(form.Faults, totalField(rerun.Result.Totals)),
		v.field(form.Faults, field{Name: "step", Label: "Move each value by, in %", Value: "10"}),
		v.field(form.Faults, field{Name: "only", Label: "Only these", Hint: "Optional, with commas between: variables, prices, a unit's name"}),
	}
	return v.render(statusOf(fault), "sensitivity_form", form)
}

func (v *visit) postSensitivity() error {
	read := numberReader{visit: v}
	request := service.SensitivityRequest{StudyOf: service.StudyOf{ID: v.id()}, SensitivityOptions: study.SensitivityOptions{
		Figure: v.value("figure"), Step: read.percent("step"), Only: splitLines(strings.ReplaceAll(v.value("only"), ",", "\n")),
	}}
	if err := read.problems.Err(); err != nil {
		return v.showSensitivityForm(err)
	}
	sensitivity, err := v.Service.Sensitivity(v.ctx, request)
	if err != nil {
		return v.showSensitivityForm(err)
	}
	v.redirect("/studies/" + sensitivity.ID)
	return nil
}

// riskForm starts with the estimate's own distributions, or with those of an earlier study.
func (v *visit) riskForm() error {
	var uncertainty map[string]map[string]string
	if from := v.value("from"); from != "" {
		_, body, err := v.study(from)
		if err != nil {
			return err
		}
		if body.Request.Estimate != nil {
			uncertainty = body.Request.Estimate.Uncertainty
		}
	} else if logged, err := v.Service.Logged(v.ctx, v.id()); err == nil && logged.Result != nil {
		uncertainty = logged.Request.Estimate.Uncertainty
	}
	var fault error
	if !fitsSpreads(uncertainty) {
		fault = problem.New(problem.Invalid, "the estimate states a field that its distribution does not take, which is left out here").
			WithHint("check each row")
	}
	return v.showRiskForm(spreadsOf(uncertainty), fault)
}

func (v *visit) showRiskForm(spreads []spread, fault error) error {
	rerun, err := v.Service.Rerun(v.ctx, v.id())
	if err != nil {
		return err
	}
	form := studyForm{Heading: v.headingOf(rerun.Logged), Faults: v.faults(fault).withoutPlaces()}
	form.Spreads = layOutSpreads(spreads, form.Faults, v.value("do") == "update:spread")
	form.Fields = []field{
		v.field(form.Faults, totalField(rerun.Result.Totals)),
		v.field(form.Faults, field{Name: "samples", Label: "Samples", Value: "10,000"}),
		v.field(form.Faults, field{Name: "confidence", Label: "Confidence, in %", Value: "80", Hint: "What the contingency must cover"}),
		v.field(form.Faults, field{Name: "seed", Label: "Seed", Value: "1", Hint: "The same seed gives the same figures"}),
	}
	for i, f := range rerun.Run.Plan.Figures {
		if f.Statable() && f.Matters && len(form.Values) < study.MaxMoved {
			form.Values = append(form.Values, option{f.ShortName(), quantityText(rerun.Run.Value(i, 0), f.Unit.Text)})
		}
	}
	return v.render(statusOf(fault), "risk_form", form)
}

func (v *visit) postRisk() error {
	spreads := readSpreads(v.r.PostForm)
	if v.value("do") == "update:spread" {
		return v.showRiskForm(spreads, nil)
	}
	read := numberReader{visit: v}
	request := service.SimulateRequest{StudyOf: service.StudyOf{ID: v.id()}, Uncertainty: uncertaintyOf(spreads), SimulationOptions: study.SimulationOptions{
		Figure: v.value("figure"), Samples: int(read.count("samples", 10)), Seed: read.count("seed", 0), Confidence: read.percent("confidence"),
	}}
	if read.problems.Add(checkSpreads(spreads)); len(spreads) == 0 {
		read.problems.Add(problem.New(problem.Missing, "give at least one value a distribution"))
	}
	err := read.problems.Err()
	if err == nil {
		err = v.simulate(request)
	}
	if err != nil {
		return v.showRiskForm(spreads, err)
	}
	return nil
}

func (v *visit) simulate(request service.SimulateRequest) error {
	const mostAtOnce = 100_000
	if request.Samples > mostAtOnce {
		return v.watch(v.Jobs.SubmitSimulation(v.ctx, request))
	}
	simulation, err := v.Service.Simulate(v.ctx, request)
	if err == nil {
		v.redirect("/studies/" + simulation.ID)
	}
	return err
}
