package service_test

import (
	"context"
	"strings"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

// org is somebody at work on an organisation's catalog. Its helpers fail the test on an error.
type org struct {
	*service.Service
	t        testing.TB
	ctx      context.Context
	database string
}

func newOrg(t testing.TB, database string) org {
	s, ctx := open(t, database)
	return org{s, t, service.WithActor(ctx, "editor"), database}
}

// eachOrg runs a test on both databases, and verifies the log that it leaves.
func eachOrg(t *testing.T, test func(*testing.T, org)) {
	t.Helper()
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOrg(t, database)
		test(t, o)
		if _, err := o.VerifyLog(o.ctx, service.VerifyRequest{}); err != nil {
			t.Error(err)
		}
	})
}

// does calls an operation that must succeed.
func does[Request, Response any](o org, operation func(context.Context, Request) (Response, error), request Request) Response {
	o.t.Helper()
	response, err := operation(o.ctx, request)
	if err != nil {
		o.t.Fatal(err)
	}
	return response
}

// cannot calls an operation that must be refused in these words, and must leave no trace.
func cannot[Request, Response any](o org, operation func(context.Context, Request) (Response, error), request Request, code problem.Code, words string) {
	o.t.Helper()
	head, size := o.head(), o.logSize()
	if _, err := operation(o.ctx, request); !problem.Has(err, code) || !strings.Contains(err.Error(), words) {
		o.t.Errorf("%T should be refused as %s, with %q: %v", request, code, words, err)
	}
	if o.head() != head || o.logSize() != size {
		o.t.Errorf("the refused %T changed the catalog or the log", request)
	}
}

func (o org) as(actor string) org {
	o.ctx = service.WithActor(o.ctx, actor)
	return o
}

func (o org) head() engine.Revision {
	o.t.Helper()
	revision := does(o, o.Catalog, service.At{}).Revision
	return engine.Revision{Revision: revision.Number, Digest: revision.Digest}
}

func (o org) logSize() int64 {
	o.t.Helper()
	size, err := o.Log().Size(o.ctx)
	if err != nil {
		o.t.Fatal(err)
	}
	return size
}

func setting(key, value string, terms service.Terms) service.SetRequest {
	return service.SetRequest{Setting: catalog.Setting{Key: key, Value: value, Source: "Quote"}, Reason: "New " + key, Terms: terms}
}

func (o org) set(key, value string) *service.Published {
	o.t.Helper()
	return does(o, o.Set, setting(key, value, service.Terms{}))
}

func (o org) propose(key, value string) string {
	o.t.Helper()
	return does(o, o.Set, setting(key, value, service.Terms{Propose: true})).Proposal
}

func publishing(texts ...string) service.PublishRequest {
	request := service.PublishRequest{Reason: "New files"}
	for i, text := range texts {
		request.Files = append(request.Files, catalog.File{Name: string(rune('a'+i)) + ".yaml", Data: []byte(text)})
	}
	return request
}

// holds checks values, given as pairs of a key and its text.
func (o org) holds(pairs ...string) {
	o.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := does(o, o.ShowCatalog, service.ShowCatalogRequest{Key: pairs[i]}).Values[0].Value; got != pairs[i+1] {
			o.t.Errorf("%s is %s, not %s", pairs[i], got, pairs[i+1])
		}
	}
}

func (o org) cost(estimate string, at service.At) *engine.Result {
	o.t.Helper()
	return does(o, o.Estimate, service.EstimateRequest{Data: []byte(estimate), At: at})
}

// These read CEPCI for 2018 alone, and for 2001 too.
const (
	pumpPlant       = "units: [{name: p, method: pump, inputs: {work: 100 kW}}]\n"
	compressorPlant = "units: [{name: c, method: compressor, inputs: {vapor_flow: 2 kg/s, pressure_ratio: 1.5, efficiency: 0.8, work: 180 kW}}]\n"
)

const skidMethod = `method: acme.skid
source: Price list
cost_factor: none
inputs:
  area: {unit: m^2}
parameters:
  price: 10 USD_2018/m^2
direct_capital_cost: price * area
examples:
  - {inputs: {area: 2 m^2}, expect: {direct_capital_cost: 20 USD_2018}}
`

const skidPlant = "units: [{name: s, method: acme.skid, inputs: {area: 100 m^2}}]\n"
