package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"time"
	"unicode/utf8"

	"github.com/costwright/costwright/engine/problem"
)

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
	if into := value.Addr().Interface(); text == "null" || json.Unmarshal([]byte(text), into) != nil && json.Unmarshal(quoted, into) != nil {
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
	if wrong, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(body, new(json.RawMessage))); ok {
		line := 1 + bytes.Count(body[:max(wrong.Offset-1, 0)], []byte("\n"))
		return problem.New(problem.Syntax, "the body is not a JSON object: %v", wrong).At(problem.Place{Line: line})
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if open, _ := decoder.Token(); open != json.Delim('{') {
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
