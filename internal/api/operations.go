package api

import (
	"context"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/study"
)

// The operations. None installs a plugin, and none takes a path on the server: a file's name is only for messages.
var (
	Estimate = define("estimate", "POST /v1/estimates", access.Estimate, Backend.estimateOnce,
		"Cost an estimate and log the result")
	Render = define("render", "GET /v1/estimates/{id}", access.Read, Backend.render,
		"Give a logged result again, as json, table, csv, xlsx or html")
	Explain = define("explain", "GET /v1/estimates/{id}/explanation", access.Read, Backend.Explain,
		"Trace a figure to its sources")
	Compare = define("compare", "GET /v1/estimates/{a}/comparison/{b}", access.Read, Backend.Compare,
		"Say why two estimates differ")

	Sensitivity = define("sensitivity", "POST /v1/studies/sensitivity", access.Estimate, Backend.Sensitivity,
		"Rank the effect of each value on a total").long()
	Simulate = define("simulate", "POST /v1/studies/simulation", access.Estimate, Backend.simulate,
		"Run a Monte Carlo simulation").long()

	BatchRows = define("batch-rows", "GET /v1/batches/{id}", access.Read, Backend.batchRows,
		"Give a logged batch's rows, as json, jsonl, table, csv or xlsx").long()

	SearchMethods = define("search-methods", "GET /v1/methods", access.Read, Backend.SearchMethods,
		"List or search the methods")
	DescribeMethod = define("describe-method", "GET /v1/methods/{name}", access.Read, Backend.DescribeMethod,
		"Describe a method")

	Check = define("check-catalog", "POST /v1/catalog/check", access.Estimate, Backend.Check,
		"Find the mistakes in catalog files")
	Publish = define("publish", "POST /v1/catalog/publish", access.Edit, Backend.Publish,
		"Publish or propose catalog files")

	ListRecords = define("list-records", "GET /v1/audit/records", access.Read, Backend.ListRecords,
		"List the log, newest first")
	ShowRecord = define("show-record", "GET /v1/audit/records/{id}", access.Read, Backend.ShowRecord,
		"Give one record")
	ExportRecord = define("export-record", "GET /v1/audit/records/{id}/evidence", access.Read, Backend.ExportRecord,
		"Give a bundle that proves a record without the database").long()
	Replay = define("replay", "POST /v1/audit/replay", access.Read, Backend.Replay,
		"Recompute one record, or many").long()
	VerifyLog = define("verify", "POST /v1/audit/verify", access.Read, Backend.VerifyLog,
		"Check that the log and the catalog have not been altered").long()
	Checkpoint = define("checkpoint", "POST /v1/audit/checkpoint", access.Read, Backend.Checkpoint,
		"Sign the log as it stands")

	Plugins = define("list-plugins", "GET /v1/plugins", access.Read, Backend.Plugins,
		"List the plugins, with their health on this replica")
	DisablePlugin = define("disable-plugin", "POST /v1/plugins/{name}/disable", access.Administer, Backend.DisablePlugin,
		"Make a revision in which a plugin's methods are refused")

	Me = define("me", "GET /v1/me", access.Read, Backend.me,
		"Say whose token this is")
	Tokens = define("list-tokens", "GET /v1/tokens", access.Read, Backend.Tokens,
		"List one's own tokens, links and sessions, or as an admin everybody's")
	CreateToken = define("create-token", "POST /v1/tokens", access.Administer, Backend.CreateToken,
		"Make a token")
	CreateLink = define("create-link", "POST /v1/tokens/links", access.Administer, Backend.CreateLink,
		"Make the secret of a one-time sign-in link")
	Revoke = define("revoke", "POST /v1/tokens/revoke", access.Read, Backend.Revoke,
		"End one's own credentials, or as an admin anybody's")
)

// MostSamples is the largest simulation that one request may run. A larger one is a job, which workers share.
const MostSamples = 250_000

func (b Backend) simulate(ctx context.Context, request service.SimulateRequest) (*study.Simulation, error) {
	if request.Samples > MostSamples {
		return nil, problem.New(problem.Limit, "a request may draw at most %d samples", MostSamples).In("", "samples").
			WithHint("send it to /v1/jobs/simulation")
	}
	return b.Simulate(ctx, request)
}

func (Backend) me(ctx context.Context, _ struct{}) (access.Identity, error) {
	return access.Who(ctx), nil
}
