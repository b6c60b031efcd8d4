package web

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// newEstimate starts a form: empty, with one method, or as a copy of a logged estimate.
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
	d := &draft{}
	if method := v.value("method"); method != "" {
		d.addUnit(method, v.value("variant"))
	}
	return v.showForm(d, "", nil)
}

func (v *visit) edit(estimate *engine.Estimate) error {
	if len(estimate.Units) > mostFormUnits || !fitsSpreads(estimate.Uncertainty) {
		return v.editAsText(estimate)
	}
	return v.showForm(draftOf(estimate), "", nil)
}

func (v *visit) showForm(d *draft, focus string, fault error) error {
	c, err := v.Service.Catalog(v.ctx, service.At{})
	if err != nil {
		v.resendable = v.r.Method == http.MethodPost
		return err
	}
	form := layOut(d, c, v.faults(fault).withoutPlaces(), focus)
	form.From = v.value("from")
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

type uploadPage struct {
	From, FileName string
	Faults         faults
	File, Text     field
}

func (v *visit) uploadPage() error { return v.showUpload("", "", nil) }

func (v *visit) showUpload(fileName, text string, fault error) error {
	// A workbook has no text to correct.
	text, err := document.Decode(fileName, []byte(text))
	if err != nil || len(text) > document.MaxBytes {
		fileName, text = "", ""
	}
	return v.render(statusOf(fault), "upload", uploadPage{
		From: v.value("from"), FileName: fileName, Faults: v.faults(fault),
		File: field{Name: "file", Label: "File", Type: "file", Accept: ".yaml,.yml,.json,.csv,.tsv,.xlsx"},
		Text: field{Name: "text", Label: "Or its text", Value: text, Lines: 22, Code: true, Hint: "A chosen file takes the place of this text."},
	})
}

func (v *visit) editAsText(estimate *engine.Estimate) error {
	text, err := yamlOf(estimate)
	if err != nil {
		return err
	}
	return v.showUpload("", string(text), nil)
}

// yamlOf writes a value as YAML, with the names and the order of its JSON.
func yamlOf(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	root, err := document.ParseStored(data)
	if err != nil {
		return nil, err
	}
	return root.YAML()
}

func (v *visit) postUpload() error {
	name, data, err := v.upload("file")
	if err != nil {
		return err
	}
	if name == "" {
		name, data = v.value("file_name"), []byte(v.text("text"))
	}
	switch {
	case name == "" && v.value("text") == "":
		err = problem.New(problem.Missing, "choose a file, or paste its text")
	case v.value("do") == "form":
		var estimate *engine.Estimate
		if estimate, err = engine.ReadEstimate(name, data); err == nil {
			return v.edit(estimate)
		}
	default:
		err = v.cost(name, data)
	}
	if err != nil {
		return v.showUpload(name, string(data), err)
	}
	return nil
}
