package api

import "github.com/costwright/costwright/internal/access"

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

	SubmitBatch = define("submit-batch", "POST /v1/jobs/batch", access.Estimate, Backend.submitBatch,
		"Start costing an estimate for each row of a table").long()
	SubmitSimulation = define("submit-simulation", "POST /v1/jobs/simulation", access.Estimate, Backend.SubmitSimulation,
		"Start a simulation of any size").long()
	SubmitImpact = define("submit-impact", "POST /v1/jobs/impact", access.Estimate, Backend.SubmitImpact,
		"Start repricing the logged estimates").long()
	Jobs = define("list-jobs", "GET /v1/jobs", access.Read, Backend.List,
		"List the jobs, newest first")
	Job = define("show-job", "GET /v1/jobs/{id}", access.Read, Backend.Job,
		"Give a job's progress, and in the end its result")
	Cancel = define("cancel-job", "POST /v1/jobs/{id}/cancel", access.Estimate, Backend.cancel,
		"Cancel one's own job, or as an admin anybody's")

	SearchMethods = define("search-methods", "GET /v1/methods", access.Read, Backend.SearchMethods,
		"List or search the methods")
	DescribeMethod = define("describe-method", "GET /v1/methods/{name}", access.Read, Backend.DescribeMethod,
		"Describe a method")
	NewEstimate = define("new-estimate", "GET /v1/starter", access.Read, Backend.NewEstimate,
		"Give an estimate or an equipment list to start from")

	ShowCatalog = define("show-catalog", "GET /v1/catalog", access.Read, Backend.ShowCatalog,
		"List the entries, or give one entry or value")
	CatalogLog = define("catalog-log", "GET /v1/catalog/revisions", access.Read, Backend.CatalogLog,
		"List the revisions, or those that changed one key")
	Diff = define("diff", "GET /v1/catalog/diff", access.Read, Backend.Diff,
		"Say what differs between two states of the catalog")
	ExportCatalog = define("export-catalog", "GET /v1/catalog/files", access.Read, Backend.ExportCatalog,
		"Give the catalog as files")
	Check = define("check-catalog", "POST /v1/catalog/check", access.Estimate, Backend.Check,
		"Find the mistakes in catalog files")
	Publish = define("publish", "POST /v1/catalog/publish", access.Edit, Backend.Publish,
		"Publish or propose catalog files")
	Set = define("set", "POST /v1/catalog/set", access.Edit, Backend.Set,
		"Change one value")
	Remove = define("remove", "POST /v1/catalog/remove", access.Edit, Backend.Remove,
		"Remove entries or values")
	ImportIndex = define("import-index", "POST /v1/catalog/import-index", access.Edit, Backend.ImportIndex,
		"Import a cost index from a table")
	ImportWaterTAP = define("import-watertap", "POST /v1/catalog/import-watertap", access.Edit, Backend.ImportWaterTAP,
		"Import WaterTAP's parameter files")
	Revert = define("revert", "POST /v1/catalog/revert", access.Edit, Backend.Revert,
		"Undo a revision, or go back to one")
	Upgrade = define("upgrade", "POST /v1/catalog/upgrade", access.Edit, Backend.Upgrade,
		"Merge in the catalog that the server's engine ships with")
	Tags = define("list-tags", "GET /v1/catalog/tags", access.Read, Backend.Tags,
		"List the tags")
	Tag = define("tag", "POST /v1/catalog/tags", access.Edit, Backend.tag,
		"Name a revision; only an approver may move or delete a tag")
	Review = define("review", "GET /v1/catalog/review", access.Read, Backend.Review,
		"Say whether review is on")
	SetReview = define("set-review", "POST /v1/catalog/review", access.Administer, Backend.setReview,
		"Switch review on or off")

	Proposals = define("list-proposals", "GET /v1/proposals", access.Read, Backend.Proposals,
		"List the proposals, newest first")
	Proposal = define("show-proposal", "GET /v1/proposals/{proposal}", access.Read, Backend.Proposal,
		"Give a proposal with its differences")
	Approve = define("approve", "POST /v1/proposals/{proposal}/approve", access.Approve, Backend.Approve,
		"Publish a proposal")
	Reject = define("reject", "POST /v1/proposals/{proposal}/reject", access.Edit, Backend.reject,
		"Withdraw one's own proposal, or as an approver reject anybody's")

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
