package api

import (
	"encoding/json"
	"mime"
	"net/http"
	"reflect"

	"github.com/costwright/costwright/internal/service"
)

// A rendered document travels as the file itself, where every other response is JSON.
func isFile(response reflect.Type) bool { return response == reflect.TypeFor[*service.Rendered]() }

func writeFile(w http.ResponseWriter, response any) bool {
	file, ok := response.(*service.Rendered)
	if ok {
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.FileName}))
		write(w, http.StatusOK, file.ContentType, file.Data)
	}
	return ok
}

// Decode is the inverse of what the server does to write a response.
func (o Operation[Q, R]) Decode(header http.Header, body []byte) (response R, err error) {
	file, ok := any(&response).(**service.Rendered)
	if !ok {
		err = json.Unmarshal(body, &response)
		return response, err
	}
	_, parameters, err := mime.ParseMediaType(header.Get("Content-Disposition"))
	*file = &service.Rendered{Data: body, ContentType: header.Get("Content-Type"), FileName: parameters["filename"]}
	return response, err
}
