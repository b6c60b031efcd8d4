package api

import (
	"bytes"
	"encoding/json"
	"mime/multipart"
	"net/url"
	"reflect"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// Encoded is a request, ready to send.
type Encoded struct {
	// Target is the path and the query.
	Target      string
	ContentType string
	Body        []byte
}

// Encode is the inverse of what the server does to read a request.
func (o Operation[Q, R]) Encode(request Q) (Encoded, error) {
	return o.encode(reflect.ValueOf(request))
}

func (r *Route) encode(request reflect.Value) (e Encoded, err error) {
	e.Target = r.Path
	query, object, files := url.Values{}, map[string]any{}, map[string][]byte{}
	for _, f := range r.fields() {
		switch value := request.FieldByIndex(f.Index); {
		case f.in == inPath:
			text, err := formatText(value)
			if err != nil || text == "" {
				return e, problem.New(problem.Missing, "the %s is empty", f.name)
			}
			// A bare . or .. would be taken for a step along the path.
			if text = url.PathEscape(text); strings.Trim(text, ".") == "" {
				text = strings.ReplaceAll(text, ".", "%2E")
			}
			e.Target = strings.Replace(e.Target, "{"+f.name+"}", text, 1)
		case f.in == inBody:
			files[f.name], e.ContentType, e.Body = value.Bytes(), "application/octet-stream", value.Bytes()
		case value.IsZero():
		case f.in == inJSON:
			object[f.name] = value.Interface()
		default:
			if query[f.name], err = formatTexts(value); err != nil {
				return e, problem.New(problem.Invalid, "%v", err).In("", f.name)
			}
		}
	}
	if len(query) > 0 {
		e.Target += "?" + query.Encode()
	}
	if len(object) > 0 {
		e.ContentType = "application/json"
		e.Body, err = json.Marshal(object)
	}
	if len(files) > 1 {
		e.ContentType, e.Body = formOf(files)
	}
	return e, err
}

// formOf writes to memory, which cannot fail.
func formOf(files map[string][]byte) (contentType string, body []byte) {
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	for name, data := range files {
		part, _ := form.CreateFormFile(name, name)
		_, _ = part.Write(data)
	}
	form.Close()
	return form.FormDataContentType(), buffer.Bytes()
}

func formatTexts(value reflect.Value) (texts []string, err error) {
	if value.Kind() != reflect.Slice {
		text, err := formatText(value)
		return []string{text}, err
	}
	texts = make([]string, value.Len())
	for i := 0; i < len(texts) && err == nil; i++ {
		texts[i], err = formatText(value.Index(i))
	}
	return texts, err
}

func formatText(value reflect.Value) (string, error) {
	if value.Kind() == reflect.String {
		return value.String(), nil
	}
	encoded, err := json.Marshal(value.Interface())
	text := string(encoded)
	if strings.HasPrefix(text, `"`) {
		err = json.Unmarshal(encoded, &text)
	}
	return text, err
}
