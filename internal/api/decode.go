package api

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"reflect"
	"slices"

	"github.com/costwright/costwright/engine/problem"
)

// decode reads a request strictly: a misspelt or repeated name is refused, since ignoring it would answer another question.
func decode(r *http.Request, fields []field, into reflect.Value) error {
	var problems problem.List
	for _, f := range placed(fields, inPath) {
		problems.Add(setText(into, f, []string{r.PathValue(f.name)}))
	}
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		problems.Add(problem.New(problem.Syntax, "the query cannot be read: %v", err))
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		f, err := lookUp(placed(fields, inQuery), "query parameter", name)
		if err == nil {
			err = setText(into, f, query[name])
		}
		problems.Add(err)
	}
	if err := decodeBody(r, fields, into); err != nil {
		if _, own := errors.AsType[statusError](err); own {
			return err
		}
		problems.Add(err)
	}
	return withStatus(http.StatusBadRequest, problems.Err())
}

const formType = "multipart/form-data"

func decodeBody(r *http.Request, fields []field, into reflect.Value) error {
	unsupported := func(message, hint string) error {
		return withStatus(http.StatusUnsupportedMediaType, problem.New(problem.Invalid, "%s", message).WithHint("%s", hint))
	}
	files := placed(fields, inBody)
	switch kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); {
	case r.Header.Get("Content-Encoding") != "":
		return unsupported("the body is compressed", "send it as it is")
	case len(files) > 1 && kind == formType:
		return setParts(r, files, into)
	case len(files) > 1:
		return unsupported("the body is not a form", "send each file as a part, as `curl -F "+files[0].name+"=@FILE` does")
	case kind == formType:
		return unsupported("the body is a form", "send the content itself, as `curl --data-binary @FILE` does")
	}
	body, err := io.ReadAll(r.Body)
	switch {
	case err != nil:
		return bodyProblem(err)
	case len(files) == 1:
		into.FieldByIndex(files[0].Index).SetBytes(body)
	case len(bytes.TrimSpace(body)) > 0:
		return setJSON(into, placed(fields, inJSON), body)
	}
	return nil
}

func setParts(r *http.Request, files []field, into reflect.Value) error {
	parts, err := r.MultipartReader()
	for err == nil {
		var part *multipart.Part
		if part, err = parts.NextPart(); err != nil {
			break
		}
		f, unknown := lookUp(files, "part", part.FormName())
		if unknown != nil {
			return unknown
		}
		value := into.FieldByIndex(f.Index)
		if !value.IsNil() {
			return problem.New(problem.Duplicate, "it is given twice").In("", f.name).WithHint("give it once")
		}
		var data []byte
		data, err = io.ReadAll(part)
		value.SetBytes(data)
	}
	if err != io.EOF { //nolint:errorlint // a form that was cut short gives a wrapped one
		return bodyProblem(err)
	}
	for _, f := range files {
		if into.FieldByIndex(f.Index).IsNil() {
			return problem.New(problem.Missing, "the form has no part %q", f.name).WithHint("add it, as `curl -F %s=@FILE` does", f.name)
		}
	}
	return nil
}

func bodyProblem(err error) error {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return withStatus(http.StatusRequestEntityTooLarge, problem.New(problem.Limit, "the request is larger than this server's limit of %d bytes", large.Limit).
			WithHint("send less at once, or ask an admin to raise --max-body"))
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return withStatus(http.StatusRequestTimeout, problem.New(problem.Unavailable, "the request took too long to arrive").WithHint("try again"))
	}
	return problem.New(problem.Syntax, "the body cannot be read to its end: %v", err).WithHint("send it again")
}
