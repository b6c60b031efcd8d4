package web

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/starter"
)

// newEstimate starts a form: empty, with one method, as an example, or as a copy of a logged estimate.
func (v *visit) newEstimate() error {
	if from := v.value("from"); from != "" {
		logged, err := v.Service.Logged(v.ctx, from)
		if err != nil {
			return err
		}
		if logged.Request.Estimate == nil {
			return v.showUpload(logged.Request.File, logged.Request.Text, logged.Problems.Err())
		}
		return v.edit(logged.Request.Estimate)
	}
	if name := v.value("example"); name != "" {
		file, err := v.Service.NewEstimate(v.ctx, service.NewEstimateRequest{Example: name})
		if err != nil {
			return missing(err)
		}
		return v.editFile(name, file.Data)
	}
	d := &draft{}
	if method := v.value("method"); method != "" {
		d.addUnit(method, v.value("variant"))
	}
	return v.showForm(d, "", nil)
}

func (v *visit) edit(estimate *engine.Estimate) error {
	rows := len(estimate.Variables) + len(estimate.Prices) + len(estimate.Flows) + len(estimate.Uncertainty)
	if len(estimate.Units) > mostFormUnits || rows > mostFormRows || !fitsSpreads(estimate.Uncertainty) {
		return v.editAsText(estimate)
	}
	return v.showForm(draftOf(estimate), "", nil)
}

func (v *visit) showForm(d *draft, focus string, fault error) error {
	c, err := v.Service.Catalog(v.ctx, service.At{})
	if err != nil {
		return err
	}
	form := layOut(d, c, v.faults(fault).withoutPlaces(), focus)
	if form.From = v.value("from"); len(d.units) == 0 && v.r.PostForm.Get("do") == "" {
		form.Examples = starter.Examples()
	}
	// The form is usable without suggestions.
	if found, err := v.Service.SearchMethods(v.ctx, service.SearchMethodsRequest{}); err == nil {
		for _, method := range found.Methods {
			form.Methods = append(form.Methods, option{method.Name, method.Title})
		}
	}
	return v.render(statusOf(fault), "estimate_form", form)
}

// postEstimate does what the pressed button says.
func (v *visit) postEstimate() error {
	d := readDraft(v.r.PostForm)
	action, subject, _ := strings.Cut(v.value("do"), ":")
	switch number, _ := strconv.Atoi(subject); {
	// A method that was typed but not added must not be left out of the cost unseen.
	case action == "add", d.values["add"] != "" && (action == "enter" || action == "cost" || action == "text"):
		return v.addUnit(d)
	case action == "update":
		return v.showForm(d, subject, nil)
	case action == "remove" && number >= 1 && number <= len(d.units):
		d.units[number-1]["removed"] = "yes"
		return v.showForm(d, unitPrefix(number-1)+"removed", nil)
	case action == "restore" && number >= 1 && number <= len(d.units):
		delete(d.units[number-1], "removed")
		return v.showForm(d, unitPrefix(number-1), nil)
	}
	if err := d.check(); err != nil {
		return v.showForm(d, "", err)
	}
	if action == "text" {
		return v.editAsText(d.estimate())
	}
	data, err := json.Marshal(d.estimate())
	if err == nil {
		err = v.cost("", data)
	}
	if err != nil {
		return v.showForm(d, "", err)
	}
	return nil
}

func (v *visit) addUnit(d *draft) error {
	name := d.values["add"]
	var err error
	if name == "" {
		err = problem.New(problem.Missing, "type the name of the method to add")
	} else if len(d.units) >= mostFormUnits {
		err = problem.New(problem.Limit, "the form holds %d units", mostFormUnits).WithHint("clear this box, and go on with Edit as text")
	} else {
		_, err = v.Service.DescribeMethod(v.ctx, service.DescribeMethodRequest{Name: name})
	}
	if err != nil {
		return v.showForm(d, "", problem.From(err)[0].In("", "add"))
	}
	delete(d.values, "add")
	d.addUnit(name, "")
	return v.showForm(d, unitPrefix(len(d.units)-1), nil)
}

// cost logs an estimate and goes to its result.
func (v *visit) cost(file string, data []byte) error {
	result, err := v.Service.Estimate(v.ctx, service.EstimateRequest{File: file, Data: data})
	if err == nil {
		v.redirect(link("/estimates/"+result.ID, "from", v.value("from")))
	}
	return err
}
