// Package audit is the append-only log of everything the engine did, and the proofs that it has not been altered.
//
// A record is JSON, stored as the exact bytes that were hashed. Records are the leaves of an RFC 6962 Merkle tree.
package audit

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/store"
)

// Format is the version of the envelope that this build writes.
const Format = 1

// Kinds of record. Any other word may be used too.
const (
	KindEstimate = "estimate"
	KindCatalog  = "catalog"
	KindBatch    = "batch"
	KindStudy    = "study"
	KindImpact   = "impact"
)

// Outcomes.
const (
	OK      = "ok"
	Refused = "refused" // the input was at fault
	Failed  = "failed"  // something else was
)

// Record is one entry of the log. Append sets Format, Index, Time and Bytes.
type Record struct {
	Format int       `json:"format"`
	Index  int64     `json:"index"`
	Time   time.Time `json:"time"`
	Header
	// Body is the request with its result or problems. The log does not look inside it.
	Body json.RawMessage `json:"body"`
	// Bytes is the whole record exactly as it was hashed.
	Bytes []byte `json:"-"`

	// marshalled is a body that is known to be compact JSON.
	marshalled []byte
}

// NewRecord makes a record with a body that it encodes itself, which spares Append from checking it.
func NewRecord(header Header, body any) (*Record, error) {
	encoded, err := json.Marshal(body)
	return &Record{Header: header, Body: encoded, marshalled: encoded}, err
}

// Header is what the writer of a record says about it.
type Header struct {
	ID      string `json:"id"`
	Actor   string `json:"actor"`
	Kind    string `json:"kind"`
	Outcome string `json:"outcome"`
	// Engine is the version of the program that wrote the record.
	Engine string `json:"engine"`
	// Catalog is the revision that was read, or the one that a catalog change made.
	Catalog Catalog `json:"catalog,omitzero"`
	Name    string  `json:"name,omitempty"`
	Project string  `json:"project,omitempty"`
	// Methods maps the name of each method used to its digest.
	Methods map[string]string `json:"methods,omitempty"`
}

// Catalog identifies a revision of the catalog.
type Catalog struct {
	Revision int64  `json:"revision"`
	Digest   string `json:"digest"`
}

// NewID returns an id for a record: 16 random letters and digits (79 bits), none of which looks like another.
// It starts with a letter, so that neither a spreadsheet nor a command takes it for a number.
func NewID() string {
	const alphabet = "abcdefghjkmnpqrstvwxyz0123456789"
	id := make([]byte, 16)
	rand.Read(id)
	id[0] %= 16
	for i, b := range id {
		id[i] = alphabet[b%32]
	}
	return string(id)
}

// Decode reads a record from its hashed bytes, which it keeps.
func Decode(data []byte) (*Record, error) {
	r := &Record{Bytes: data}
	err := json.Unmarshal(data, r)
	switch {
	case r.Format > Format:
		return nil, problem.New(problem.Unavailable, "audit record %d has format %d, which is newer than this engine's %d", r.Index, r.Format, Format).
			WithHint("upgrade Costwright")
	case err != nil:
		return nil, problem.New(problem.Mismatch, "the bytes are not an audit record: %v", err)
	case r.Format < 1:
		return nil, problem.New(problem.Mismatch, "the bytes are not an audit record: they state no format")
	}
	return r, nil
}

// draft is a record encoded as far as it can be before its index and time are known, to keep the lock short.
type draft struct {
	Record
	// encoded is room for the opening, and then the JSON that follows the time.
	encoded []byte
}

// openingRoom holds the format, any index and any time, so that sealing need not copy the rest.
const openingRoom = 96

func newDraft(r *Record) (*draft, error) {
	if r.ID == "" || r.Kind == "" || r.Outcome == "" {
		return nil, fmt.Errorf("an audit record needs an id, a kind and an outcome, but has %q, %q and %q", r.ID, r.Kind, r.Outcome)
	}
	d := &draft{Record: Record{Format: Format, Header: r.valid()}}
	header, err := json.Marshal(d.Header)
	if err != nil {
		return nil, err
	}
	body := []byte(r.Body)
	if len(body) == 0 {
		body = []byte("null")
	} else if !utf8.Valid(body) {
		body = bytes.ToValidUTF8(body, []byte("\uFFFD"))
	}
	rest := bytes.NewBuffer(make([]byte, openingRoom, openingRoom+len(header)+len(body)+16))
	rest.Write(header[1 : len(header)-1])
	rest.WriteString(`,"body":`)
	bodyStart := rest.Len()
	if bytes.Equal(body, r.marshalled) {
		rest.Write(body)
	} else if err := json.Compact(rest, body); err != nil {
		return nil, fmt.Errorf("the body of audit record %s is not JSON: %w", r.ID, err)
	}
	rest.WriteByte('}')
	d.encoded = rest.Bytes()
	d.Body = d.encoded[bodyStart : len(d.encoded)-1]
	return d, nil
}

// seal gives the record its place in the log, and so its bytes.
func (d *draft) seal(index int64, now time.Time) {
	d.Index, d.Time = index, now.UTC().Truncate(time.Microsecond)
	opening := fmt.Sprintf(`{"format":%d,"index":%d,"time":"%s",`, Format, index, d.Time.Format(time.RFC3339Nano))
	d.Bytes = d.encoded[openingRoom-len(opening):]
	copy(d.Bytes, opening)
}

// valid returns the header as it will read back from JSON, which cannot hold invalid UTF-8.
func (h Header) valid() Header {
	for _, text := range []*string{&h.ID, &h.Actor, &h.Kind, &h.Outcome, &h.Engine, &h.Catalog.Digest, &h.Name, &h.Project} {
		*text = strings.ToValidUTF8(*text, "\uFFFD")
	}
	methods := h.Methods
	h.Methods = nil
	if len(methods) > 0 {
		h.Methods = make(map[string]string, len(methods))
	}
	for name, digest := range methods {
		h.Methods[strings.ToValidUTF8(name, "\uFFFD")] = digest
	}
	return h
}

// row returns the record with its searchable columns. latest is the latest time of any earlier record.
func (r *Record) row(latest int64) store.LogRow {
	row := store.LogRow{Bytes: r.Bytes, Methods: make([]string, 0, len(r.Methods)), LogColumns: store.LogColumns{
		Index: r.Index, Time: r.Time.UnixMicro(), Revision: r.Catalog.Revision, ID: column(r.ID), Actor: column(r.Actor),
		Kind: column(r.Kind), Outcome: column(r.Outcome), Name: column(r.Name), Project: column(r.Project),
	}}
	if row.Time < latest {
		row.Late = 1
	}
	for name := range r.Methods {
		row.Methods = append(row.Methods, column(name))
	}
	slices.Sort(row.Methods)
	row.Methods = slices.Compact(row.Methods)
	return row
}

// longestColumn keeps a value well inside what a Postgres index can hold.
const longestColumn = 400

// column returns text as a searchable column holds it. Long text is cut, and ends in a digest that keeps it distinct.
// Verification recomputes columns, so this must never change for Format 1.
func column(text string) string {
	text = store.Text(text)
	if len(text) <= longestColumn {
		return text
	}
	digest := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%s…%x", strings.ToValidUTF8(text[:longestColumn], ""), digest[:8])
}
