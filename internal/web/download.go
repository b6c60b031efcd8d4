package web

import (
	"encoding/json"
	"strings"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/internal/service"
)

func (v *visit) downloadResult() error {
	rendered, err := v.Service.Render(v.ctx, service.RenderRequest{ID: v.id(), Format: v.r.PathValue("format")})
	if err != nil {
		return missing(err)
	}
	v.attach(rendered.FileName, rendered.ContentType)
	v.w.Write(rendered.Data)
	return nil
}

// downloadEstimate gives what was asked for, as a file that can be costed again.
func (v *visit) downloadEstimate() error {
	logged, err := v.Service.Logged(v.ctx, v.id())
	if err != nil {
		return err
	}
	data, err := textOfEstimate(logged)
	if err != nil {
		return err
	}
	v.attach(strings.ReplaceAll(v.id(), ":", "-")+".yaml", "application/yaml")
	v.w.Write(data)
	return nil
}

func textOfEstimate(logged *service.Logged) ([]byte, error) {
	if logged.Request.Estimate == nil {
		return []byte(logged.Request.Text), nil
	}
	return yamlOf(logged.Request.Estimate)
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

func (v *visit) downloadEvidence() error {
	exported, err := v.Service.ExportRecord(v.ctx, service.RecordRequest{ID: v.id()})
	if err != nil {
		return err
	}
	data, err := json.MarshalIndent(exported.Bundle, "", "  ")
	if err != nil {
		return err
	}
	v.attach(strings.ReplaceAll(v.id(), ":", "-")+".bundle.json", "application/json")
	v.w.Write(data)
	return nil
}
