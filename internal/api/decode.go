package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"os"
	"reflect"
	"slices"
	"time"
	"unicode/utf8"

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
	body, err := readBody(r)
	if err != nil {
		return err
	}
	if file := placed(fields, inBody); len(file) > 0 {
		if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind == "multipart/form-data" {
			return withStatus(http.StatusUnsupportedMediaType, problem.New(problem.Invalid, "the body is a form").
				WithHint("send the file itself as the body, as `curl --data-binary @FILE` does"))
		}
		into.FieldByIndex(file[0].Index).SetBytes(body)
	} else if len(bytes.TrimSpace(body)) > 0 {
		problems.Add(setJSON(into, placed(fields, inJSON), body))
	}
	return withStatus(http.StatusBadRequest, problems.Err())
}

func readBody(r *http.Request) ([]byte, error) {
	if r.Header.Get("Content-Encoding") != "" {
		return nil, withStatus(http.StatusUnsupportedMediaType, problem.New(problem.Encoding, "the body is compressed").WithHint("send it as it is"))
	}
	body, err := io.ReadAll(r.Body)
	return body, bodyProblem(err)
}

func bodyProblem(err error) error {
	if large, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return withStatus(http.StatusRequestEntityTooLarge, problem.New(problem.Limit, "the request is larger than this server's limit of %d bytes", large.Limit).
			WithHint("send less at once, or ask an admin to raise --max-body"))
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return withStatus(http.StatusRequestTimeout, problem.New(problem.Unavailable, "the request took too long to arrive").WithHint("try again"))
	case err != nil:
		return withStatus(http.StatusBadRequest, problem.New(problem.Unavailable, "the request was cut short: %v", err).WithHint("try again"))
	}
	return nil
}

func lookUp(fields []field, kind, name string) (field, error) {
	names := make([]string, len(fields))
	for i, f := range fields {
		if names[i] = f.name; f.name == name {
			return f, nil
		}
	}
	return field{}, problem.Unknown(kind, name, names)
}

// setText sets a field from the path or the query. A list is a repeated parameter.
func setText(into reflect.Value, f field, texts []string) error {
	value := into.FieldByIndex(f.Index)
	if value.Kind() != reflect.Slice {
		if len(texts) > 1 {
			return problem.New(problem.Duplicate, "it is given %d times", len(texts)).In("", f.name).WithHint("give it once")
		}
		return parseText(value, f.name, texts[0])
	}
	value.Set(reflect.MakeSlice(f.Type, len(texts), len(texts)))
	var problems problem.List
	for i, text := range texts {
		problems.Add(parseText(value.Index(i), f.name, text))
	}
	return problems.Err()
}

// parseText reads text as it is, and anything else as JSON writes it, without the quotes.
func parseText(value reflect.Value, name, text string) error {
	if value.Kind() == reflect.String {
		value.SetString(text)
		return nil
	}
	quoted, _ := json.Marshal(text) // any text can be quoted
	if into := value.Addr().Interface(); json.Unmarshal([]byte(text), into) != nil && json.Unmarshal(quoted, into) != nil {
		return problem.New(problem.Invalid, "%q is not %s", problem.Shorten(text), describe(value.Type())).In("", name)
	}
	return nil
}

func describe(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.Pointer:
		return describe(t.Elem())
	case t == reflect.TypeFor[time.Time]():
		return "a time such as 2026-01-31T00:00:00Z"
	case t == reflect.TypeFor[[]byte]():
		return "text in base64"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case t.Kind() == reflect.String:
		return "text in quotes"
	case t.Kind() == reflect.Slice:
		return "a list"
	case zero.CanInt(), zero.CanUint():
		return "a whole number"
	case zero.CanFloat():
		return "a number"
	}
	return "an object"
}

// setJSON walks the object itself, because encoding/json keeps the last of two equal keys, and ignores their case.
func setJSON(into reflect.Value, fields []field, body []byte) error {
	body = bytes.TrimPrefix(body, []byte("\uFEFF"))
	if !utf8.Valid(body) {
		return problem.New(problem.Encoding, "the body is not UTF-8").WithHint("send JSON in UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if open, _ := decoder.Token(); open != json.Delim('{') || !json.Valid(body) {
		return problem.New(problem.Syntax, "the body is not a JSON object").WithHint("%s describes each request", documentPath)
	}
	var problems problem.List
	seen := map[string]bool{}
	for decoder.More() && len(problems) <= problem.Most {
		key, _ := decoder.Token() // the text is valid, so this is a string
		name, _ := key.(string)
		f, err := lookUp(fields, "field", name)
		var target any = new(json.RawMessage)
		switch {
		case err != nil:
			problems.Add(err)
		case seen[name]:
			problems.Add(problem.New(problem.Duplicate, "it is given twice").In("", name).WithHint("give it once"))
		default:
			seen[name], target = true, into.FieldByIndex(f.Index).Addr().Interface()
		}
		err = decoder.Decode(target)
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			problems.Add(problem.New(problem.Invalid, "a JSON %s stands where %s should", wrong.Value, describe(wrong.Type)).In("", name))
		} else if err != nil {
			problems.Add(problem.New(problem.Invalid, "%s", problem.Shorten(err.Error())).In("", name).WithHint("%s describes each request", documentPath))
		}
	}
	return problems.Err()
}
