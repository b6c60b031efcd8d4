package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path"
	"reflect"
	"strings"
	"sync"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/casing"

	"github.com/costwright/costwright/internal/version"
)

const documentPath = "/v1/openapi.json"

func newDocument() *huma.OpenAPI {
	return &huma.OpenAPI{
		OpenAPI: "3.1.0",
		Info: &huma.Info{
			Title: "Costwright", Version: version.String(),
			Description: "Cost estimates that an auditor can trace, replay and verify. Later releases may add fields to responses.",
		},
		Components: &huma.Components{
			Schemas:         huma.NewMapRegistry("#/components/schemas/", schemaName),
			SecuritySchemes: map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}},
		},
		Security: []map[string][]string{{"token": {}}},
	}
}

// schemaName includes the package, because several have a Method or a Summary.
func schemaName(t reflect.Type, hint string) string {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	name := huma.DefaultSchemaNamer(t, hint)
	if pkg := path.Base(t.PkgPath()); t.Name() != "" && pkg != "service" && pkg != "api" && !strings.HasPrefix(strings.ToLower(name), pkg) {
		return casing.Camel(pkg) + name
	}
	return name
}

func documentHandler(document *huma.OpenAPI) http.Handler {
	encoded := sync.OnceValues(func() (json.RawMessage, error) {
		// A client that checks responses must not break when a release adds a field.
		for _, schema := range document.Components.Schemas.Map() {
			if schema.AdditionalProperties == false {
				schema.AdditionalProperties = nil
			}
		}
		return json.Marshal(document)
	})
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if body, err := encoded(); err != nil {
			fail(w, err)
		} else {
			write(w, http.StatusOK, "application/json", body)
		}
	})
}

var anyBytes = map[string]*huma.MediaType{"*/*": {Schema: &huma.Schema{Type: huma.TypeString, Format: "binary"}}}

func (r *Route) describe(schemas huma.Registry) *huma.Operation {
	content := func(mediaType string, t reflect.Type) map[string]*huma.MediaType {
		return map[string]*huma.MediaType{mediaType: {Schema: schemas.Schema(t, true, casing.Camel(r.id))}}
	}
	done := &huma.Response{Description: "Done.", Content: anyBytes}
	if !r.GivesFile() {
		done.Content = content("application/json", r.response)
	}
	operation := &huma.Operation{
		OperationID: r.id, Method: r.Method, Path: r.Path, Summary: r.summary, Tags: []string{strings.Split(r.Path, "/")[2]},
		Description: fmt.Sprintf("Needs the role %s, or a higher one.", r.permission.LeastRole()),
		Responses: map[string]*huma.Response{
			"200":     done,
			"default": {Description: "Refused or failed.", Content: content(FailureType, reflect.TypeFor[Failure]())},
		},
	}
	if r.HasEvents() {
		operation.Description += " With `Accept: " + EventsType + "` it reports its progress, one event a line."
		done.Content[EventsType] = content(EventsType, reflect.TypeFor[Event]())[EventsType]
	}
	object := &huma.Schema{Type: huma.TypeObject, Properties: map[string]*huma.Schema{}, AdditionalProperties: false}
	for _, f := range r.fields() {
		switch schema := huma.SchemaFromField(schemas, f.StructField, casing.Camel(r.id)+f.Name); f.in {
		case inBody:
			object.Properties[f.name] = anyBytes["*/*"].Schema
			operation.RequestBody = &huma.RequestBody{Description: "The file itself.", Content: fileTypes()}
			if len(object.Properties) > 1 {
				operation.RequestBody = &huma.RequestBody{Content: map[string]*huma.MediaType{formType: {Schema: object}}}
			}
		case inJSON:
			object.Properties[f.name] = schema
			operation.RequestBody = &huma.RequestBody{Content: map[string]*huma.MediaType{"application/json": {Schema: object}}}
		default:
			if schema.Type == huma.TypeObject {
				schema = &huma.Schema{Type: huma.TypeString, Description: "An object, written as JSON."}
			}
			operation.Parameters = append(operation.Parameters, &huma.Param{Name: f.name, In: f.in, Required: f.in == inPath, Schema: schema})
		}
	}
	if r == Estimate.Route {
		operation.Parameters = append(operation.Parameters, &huma.Param{
			Name: KeyHeader, In: "header", Schema: &huma.Schema{Type: huma.TypeString, MaxLength: new(longestKey)},
			Description: "Tries that share a key make one record, and all get its answer.",
		})
	}
	return operation
}

func fileTypes() map[string]*huma.MediaType {
	estimate := &huma.MediaType{Schema: &huma.Schema{Type: huma.TypeObject, Description: "An estimate."}}
	return map[string]*huma.MediaType{"application/json": estimate, "application/yaml": estimate, "application/octet-stream": anyBytes["*/*"]}
}
