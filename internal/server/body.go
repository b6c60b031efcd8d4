package server

import (
	"io"
	"net/http"
	"strings"
	"time"
)

// timeToFinishSending is how long a refused caller may go on sending. It is part of timeToAnswer.
const timeToFinishSending = 5 * time.Second

// upload is a request's body, and knows whether more of it is on its way.
type upload struct {
	io.ReadCloser
	arriving bool
}

func newUpload(r *http.Request) *upload {
	// A caller who asks first sends nothing until the first Read.
	asksFirst := strings.EqualFold(r.Header.Get("Expect"), "100-continue")
	return &upload{ReadCloser: r.Body, arriving: r.ContentLength != 0 && !asksFirst}
}

func (u *upload) Read(p []byte) (int, error) {
	n, err := u.ReadCloser.Read(p)
	u.arriving = err == nil
	return n, err
}

// discardRest lets a caller finish sending. Hanging up sooner resets the connection, and the refusal is lost with it.
func (u *upload) discardRest(w http.ResponseWriter) {
	if u.arriving && http.NewResponseController(w).SetReadDeadline(time.Now().Add(timeToFinishSending)) == nil {
		_, _ = io.Copy(io.Discard, u)
	}
}

// oversized is a body whose declared length is past the limit. It fails unread, so that a caller who asks first sends none of it.
type oversized struct {
	io.Closer
	limit int64
}

func (o oversized) Read([]byte) (int, error) { return 0, &http.MaxBytesError{Limit: o.limit} }
