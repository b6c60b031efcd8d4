package api

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"reflect"
	"testing"
)

// fill gives every field a value of its own, with the characters that addresses and forms are touchy about.
func fill(value reflect.Value, next *int) {
	*next++
	switch {
	case value.Kind() == reflect.String:
		value.SetString(fmt.Sprintf(`a/b c&d=%%2F+"?#;<³>{id}%d`, *next))
	case value.Kind() == reflect.Bool:
		value.SetBool(true)
	case value.CanInt():
		value.SetInt(int64(*next))
	case value.Kind() == reflect.Uint8:
		value.SetUint(0xff)
	case value.CanUint():
		value.SetUint(1<<63 + uint64(*next))
	case value.CanFloat():
		value.SetFloat(float64(*next) / 3)
	case value.Kind() == reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
		fill(value.Elem(), next)
	case value.Kind() == reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 2, 2))
		fill(value.Index(0), next)
		fill(value.Index(1), next)
	case value.Kind() == reflect.Map:
		key, element := reflect.New(value.Type().Key()).Elem(), reflect.New(value.Type().Elem()).Elem()
		fill(key, next)
		fill(element, next)
		value.Set(reflect.MakeMap(value.Type()))
		value.SetMapIndex(key, element)
	default:
		for i := range value.NumField() {
			fill(value.Field(i), next)
		}
	}
}

// A field that was lost on the way would quietly answer another question.
func TestEveryFieldOfEveryRequestReachesTheServer(t *testing.T) {
	for _, route := range routes {
		sent, got := reflect.New(route.request).Elem(), reflect.New(route.request).Elem()
		fill(sent, new(0))
		encoded, err := route.encode(sent)
		if err != nil {
			t.Fatalf("%s: %v", route.id, err)
		}
		request := httptest.NewRequest(route.Method, encoded.Target, bytes.NewReader(encoded.Body))
		request.Header.Set("Content-Type", encoded.ContentType)
		mux := http.NewServeMux()
		mux.HandleFunc(route.Method+" "+route.Path, func(_ http.ResponseWriter, r *http.Request) { err = decode(r, route.fields(), got) })
		mux.ServeHTTP(httptest.NewRecorder(), request)
		if err != nil || !reflect.DeepEqual(sent.Interface(), got.Interface()) {
			t.Errorf("%s: %v\nsent %+v\n got %+v", route.id, err, sent, got)
		}
	}
}
