package service

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
)

// PluginsRequest chooses the state of the catalog whose plugins are listed.
type PluginsRequest struct {
	At
}

// PluginList is the plugins that a revision pins.
type PluginList struct {
	Revision int64          `json:"revision"`
	Plugins  []PluginHealth `json:"plugins"`
}

// PluginSummary is one build of a plugin.
type PluginSummary struct {
	Name    string   `json:"name"`
	Version string   `json:"version"`
	SHA256  string   `json:"sha256"`
	Methods []string `json:"methods"`
}

func summarizePlugin(p *catalog.Plugin) PluginSummary {
	return PluginSummary{Name: p.Name, Version: p.Version, SHA256: p.SHA256, Methods: slices.Sorted(maps.Keys(p.Methods))}
}

// PluginHealth says whether a plugin can be used on this machine.
type PluginHealth struct {
	PluginSummary
	// State is healthy, disabled, missing, altered or failing.
	State    string       `json:"state"`
	Problems problem.List `json:"problems,omitempty"`
}

// Plugins lists the plugins. It checks each one's binary, starts it, and sees that it answers.
func (s *Service) Plugins(ctx context.Context, request PluginsRequest) (*PluginList, error) {
	c, err := s.Catalog(ctx, request.At)
	if err != nil {
		return nil, err
	}
	var pins []*catalog.Plugin
	for _, name := range c.Snapshot().Names(catalog.Plugins) {
		pin, err := c.Snapshot().Plugin(name)
		if err != nil {
			return nil, err
		}
		pins = append(pins, pin)
	}
	list := &PluginList{Revision: c.Revision.Number, Plugins: make([]PluginHealth, len(pins))}
	var probes sync.WaitGroup
	for i, pin := range pins {
		probes.Go(func() {
			state, err := s.plugins.Health(ctx, pin)
			list.Plugins[i] = PluginHealth{PluginSummary: summarizePlugin(pin), State: state, Problems: problem.From(err)}
		})
	}
	if probes.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return list, nil
}

// DisablePluginRequest names a plugin to take out of use.
type DisablePluginRequest struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
	Terms
}

// DisablePlugin makes a revision in which a plugin's methods are refused. It runs nothing, and keeps the binary.
func (s *Service) DisablePlugin(ctx context.Context, request DisablePluginRequest) (*Published, error) {
	return s.commit(ctx, "plugin disable", request.Reason, request.Terms, func(head *Catalog) ([]catalog.Entry, error) {
		pin, err := head.Snapshot().Plugin(request.Name)
		if err != nil {
			return nil, err
		}
		pin.Disabled = true
		return []catalog.Entry{pin.Entry()}, nil
	})
}
