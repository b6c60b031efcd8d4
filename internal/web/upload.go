package web

import (
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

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

func (v *visit) editFile(name string, data []byte) error {
	estimate, err := v.Service.ReadEstimate(v.ctx, service.EstimateRequest{File: name, Data: data})
	if err != nil {
		return err
	}
	return v.edit(estimate)
}

func (v *visit) editAsText(estimate *engine.Estimate) error {
	text, err := yamlOf(estimate)
	if err != nil {
		return err
	}
	return v.showUpload("", string(text), nil)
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
		err = v.editFile(name, data)
	default:
		err = v.cost(name, data)
	}
	if err != nil {
		return v.showUpload(name, string(data), err)
	}
	return nil
}
