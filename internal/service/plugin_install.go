package service

import (
	"context"
	"os"
	"path/filepath"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/pluginhost"
)

// InstallPluginRequest names a program on this machine, and so must never be taken from the network.
type InstallPluginRequest struct {
	Path, Reason string
	// Replace takes the plugin's methods as they are, in place of whatever the catalog has under their names.
	Replace bool
	Terms
}

// InstalledPlugin is what an install did.
type InstalledPlugin struct {
	*Published
	Plugin PluginSummary `json:"plugin"`
	// Examples counts the worked examples that were run.
	Examples int `json:"examples"`
}

// InstallPlugin copies a program into the plugin folder, runs it, and publishes it with its methods.
func (s *Service) InstallPlugin(ctx context.Context, request InstallPluginRequest) (*InstalledPlugin, error) {
	installed := &InstalledPlugin{}
	var binary pluginhost.Binary
	var err error
	// Nothing is copied or run until commit has found the change allowed.
	installed.Published, err = s.commit(ctx, "plugin install", request.Reason, request.Terms, func(head *Catalog) (_ []catalog.Entry, err error) {
		if binary, err = s.plugins.Add(request.Path); err != nil {
			return nil, err
		}
		offer, err := s.plugins.Examine(ctx, filepath.Base(request.Path), binary.SHA256, head.Snapshot())
		if err != nil {
			return nil, err
		}
		installed.Plugin, installed.Examples = summarizePlugin(offer.Plugin), offer.Examples
		return offer.Entries(), nil
	})
	// A program that was turned away must not stay where a catalog file could pin it.
	if binary.New && (problem.IsRefusal(err) || problem.Has(err, problem.Plugin)) {
		os.Remove(binary.Path)
	}
	if err != nil {
		return nil, err
	}
	return installed, nil
}
