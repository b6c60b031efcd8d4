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
	var notes []string
	// Nothing is copied or run until commit has found the change allowed.
	published, err := s.commit(ctx, "plugin install", request.Reason, request.Terms, func(parent *Catalog) (changes []catalog.Entry, err error) {
		if binary, err = s.plugins.Add(request.Path); err != nil {
			return nil, err
		}
		offer, err := s.plugins.Examine(ctx, filepath.Base(request.Path), binary.SHA256, parent.Snapshot())
		if err != nil {
			return nil, err
		}
		installed.Plugin, installed.Examples = summarizePlugin(offer.Plugin), offer.Examples
		changes, notes, err = pluginChanges(ctx, parent, offer, request.Replace)
		return changes, err
	})
	// A program that was not taken must not stay where a catalog file could pin it. If the database failed as it
	// committed, it may have been taken after all.
	uncertain := installed.Plugin.Name != "" && problem.Has(err, problem.Unavailable)
	if binary.New && (request.DryRun || err != nil && !uncertain) {
		os.Remove(binary.Path)
	}
	if err != nil {
		return nil, err
	}
	if installed.Examples == 0 {
		notes = append(notes, "The plugin has no worked examples, so none of its calculations has been checked.")
	}
	installed.Published, published.Notes = published, append(published.Notes, notes...)
	return installed, nil
}
