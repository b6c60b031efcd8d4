package client

import (
	"context"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/api"
	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/compare"
	"github.com/costwright/costwright/internal/explain"
	"github.com/costwright/costwright/internal/reference"
	"github.com/costwright/costwright/internal/service"
	"github.com/costwright/costwright/internal/starter"
	"github.com/costwright/costwright/internal/study"
)

// Approve is the operation of that name.
func (c *Client) Approve(ctx context.Context, request service.DecideRequest) (*service.Published, error) {
	return call(ctx, c, api.Approve, request)
}

// CatalogLog is the operation of that name.
func (c *Client) CatalogLog(ctx context.Context, request service.CatalogLogRequest) (*service.CatalogHistory, error) {
	return call(ctx, c, api.CatalogLog, request)
}

// Check is the operation of that name.
func (c *Client) Check(ctx context.Context, request service.CheckRequest) (*service.Checked, error) {
	return call(ctx, c, api.Check, request)
}

// Checkpoint is the operation of that name.
func (c *Client) Checkpoint(ctx context.Context, request service.CheckpointRequest) (*service.SignedCheckpoint, error) {
	return call(ctx, c, api.Checkpoint, request)
}

// Compare is the operation of that name.
func (c *Client) Compare(ctx context.Context, request service.CompareRequest) (*compare.Comparison, error) {
	return call(ctx, c, api.Compare, request)
}

// CreateLink is the operation of that name.
func (c *Client) CreateLink(ctx context.Context, request access.TokenRequest) (*access.Issued, error) {
	return call(ctx, c, api.CreateLink, request)
}

// CreateToken is the operation of that name.
func (c *Client) CreateToken(ctx context.Context, request access.TokenRequest) (*access.Issued, error) {
	return call(ctx, c, api.CreateToken, request)
}

// DescribeMethod is the operation of that name.
func (c *Client) DescribeMethod(ctx context.Context, request service.DescribeMethodRequest) (*reference.Method, error) {
	return call(ctx, c, api.DescribeMethod, request)
}

// Diff is the operation of that name.
func (c *Client) Diff(ctx context.Context, request service.DiffRequest) (*service.CatalogDiff, error) {
	return call(ctx, c, api.Diff, request)
}

// DisablePlugin is the operation of that name.
func (c *Client) DisablePlugin(ctx context.Context, request service.DisablePluginRequest) (*service.Published, error) {
	return call(ctx, c, api.DisablePlugin, request)
}

// Estimate is the operation of that name.
func (c *Client) Estimate(ctx context.Context, request service.EstimateRequest) (*engine.Result, error) {
	return call(ctx, c, api.Estimate, request)
}

// Explain is the operation of that name.
func (c *Client) Explain(ctx context.Context, request service.ExplainRequest) (*explain.Explanation, error) {
	return call(ctx, c, api.Explain, request)
}

// ExportCatalog is the operation of that name.
func (c *Client) ExportCatalog(ctx context.Context, request service.ExportCatalogRequest) (*service.ExportedCatalog, error) {
	return call(ctx, c, api.ExportCatalog, request)
}

// ExportRecord is the operation of that name.
func (c *Client) ExportRecord(ctx context.Context, request service.RecordRequest) (*service.Exported, error) {
	return call(ctx, c, api.ExportRecord, request)
}

// ImportIndex is the operation of that name.
func (c *Client) ImportIndex(ctx context.Context, request service.ImportIndexRequest) (*service.Published, error) {
	return call(ctx, c, api.ImportIndex, request)
}

// ImportWaterTAP is the operation of that name.
func (c *Client) ImportWaterTAP(ctx context.Context, request service.ImportWaterTAPRequest) (*service.ImportedWaterTAP, error) {
	return call(ctx, c, api.ImportWaterTAP, request)
}

// ListRecords is the operation of that name.
func (c *Client) ListRecords(ctx context.Context, request service.ListRecordsRequest) (*audit.Page, error) {
	return call(ctx, c, api.ListRecords, request)
}

// NewEstimate is the operation of that name.
func (c *Client) NewEstimate(ctx context.Context, request service.NewEstimateRequest) (*starter.File, error) {
	return call(ctx, c, api.NewEstimate, request)
}

// Plugins is the operation of that name.
func (c *Client) Plugins(ctx context.Context, request service.PluginsRequest) (*service.PluginList, error) {
	return call(ctx, c, api.Plugins, request)
}

// Proposal is the operation of that name.
func (c *Client) Proposal(ctx context.Context, request service.ProposalRequest) (*service.Proposal, error) {
	return call(ctx, c, api.Proposal, request)
}

// Proposals is the operation of that name.
func (c *Client) Proposals(ctx context.Context, request service.ProposalsRequest) (*service.ProposalList, error) {
	return call(ctx, c, api.Proposals, request)
}

// Publish is the operation of that name.
func (c *Client) Publish(ctx context.Context, request service.PublishRequest) (*service.Published, error) {
	return call(ctx, c, api.Publish, request)
}

// Reject is the operation of that name.
func (c *Client) Reject(ctx context.Context, request service.DecideRequest) (*service.Proposal, error) {
	return call(ctx, c, api.Reject, request)
}

// Remove is the operation of that name.
func (c *Client) Remove(ctx context.Context, request service.RemoveRequest) (*service.Published, error) {
	return call(ctx, c, api.Remove, request)
}

// Replay is the operation of that name.
func (c *Client) Replay(ctx context.Context, request service.ReplayRequest) (*service.Replayed, error) {
	return call(ctx, c, api.Replay, request)
}

// Revert is the operation of that name.
func (c *Client) Revert(ctx context.Context, request service.RevertRequest) (*service.Published, error) {
	return call(ctx, c, api.Revert, request)
}

// Review is the operation of that name.
func (c *Client) Review(ctx context.Context, request service.ReviewRequest) (*service.Review, error) {
	return call(ctx, c, api.Review, request)
}

// Revoke is the operation of that name.
func (c *Client) Revoke(ctx context.Context, request access.RevokeRequest) (*access.Revoked, error) {
	return call(ctx, c, api.Revoke, request)
}

// SearchMethods is the operation of that name.
func (c *Client) SearchMethods(ctx context.Context, request service.SearchMethodsRequest) (*reference.Found, error) {
	return call(ctx, c, api.SearchMethods, request)
}

// Sensitivity is the operation of that name.
func (c *Client) Sensitivity(ctx context.Context, request service.SensitivityRequest) (*study.Sensitivity, error) {
	return call(ctx, c, api.Sensitivity, request)
}

// Set is the operation of that name.
func (c *Client) Set(ctx context.Context, request service.SetRequest) (*service.Published, error) {
	return call(ctx, c, api.Set, request)
}

// ShowCatalog is the operation of that name.
func (c *Client) ShowCatalog(ctx context.Context, request service.ShowCatalogRequest) (*service.CatalogView, error) {
	return call(ctx, c, api.ShowCatalog, request)
}

// ShowRecord is the operation of that name.
func (c *Client) ShowRecord(ctx context.Context, request service.RecordRequest) (*service.ShownRecord, error) {
	return call(ctx, c, api.ShowRecord, request)
}

// Tag is the operation of that name.
func (c *Client) Tag(ctx context.Context, request service.TagRequest) (*service.Tagged, error) {
	return call(ctx, c, api.Tag, request)
}

// Tags is the operation of that name.
func (c *Client) Tags(ctx context.Context, request service.TagsRequest) (*service.TagList, error) {
	return call(ctx, c, api.Tags, request)
}

// Tokens is the operation of that name.
func (c *Client) Tokens(ctx context.Context, request access.TokensRequest) (*access.TokenPage, error) {
	return call(ctx, c, api.Tokens, request)
}

// Upgrade is the operation of that name.
func (c *Client) Upgrade(ctx context.Context, request service.UpgradeRequest) (*service.Published, error) {
	return call(ctx, c, api.Upgrade, request)
}

// VerifyLog is the operation of that name.
func (c *Client) VerifyLog(ctx context.Context, request service.VerifyRequest) (*service.VerifiedLog, error) {
	return call(ctx, c, api.VerifyLog, request)
}
