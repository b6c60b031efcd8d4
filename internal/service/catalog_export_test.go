package service

import (
	"context"

	"github.com/costwright/costwright/catalog"
)

// These let the tests stand in for a newer release, and ask what explain asks.
var (
	UpgradeTo    = (*Service).upgradeTo
	SetBy        = (*Service).setBy
	ReplayImpact = (*Service).replayImpact
)

// CommitAfter publishes entries, once something has happened between the start of the change and its landing.
func (s *Service) CommitAfter(ctx context.Context, meanwhile func(), entries ...catalog.Entry) (*Published, error) {
	return s.commit(ctx, "publish", "Test", Terms{}, func(*Catalog) ([]catalog.Entry, error) { meanwhile(); return entries, nil })
}
