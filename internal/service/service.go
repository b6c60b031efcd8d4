// Package service evaluates and records. The command line, the API and the web app are thin layers over it.
//
// An operation that they offer has the form Op(ctx, Request) (Response, error), with types that survive JSON, so that
// it can be called on a server just as well. The actor travels in the context.
package service

import (
	"context"
	"log/slog"
	"time"

	"github.com/costwright/costwright/internal/audit"
	"github.com/costwright/costwright/internal/pluginhost"
	"github.com/costwright/costwright/internal/store"
)

// Options says where a service keeps things.
type Options struct {
	// Database is a postgres:// URL or a SQLite file.
	Database string
	// PluginDir holds the plugins' binaries.
	PluginDir string
	// PluginTimeout is how long a plugin has to start, and to answer each call. Zero is pluginhost.DefaultTimeout.
	PluginTimeout time.Duration
	// KeyFile holds the key that signs checkpoints.
	KeyFile string
	// Logger may be nil.
	Logger *slog.Logger
}

// Service is one open database. It is safe for concurrent use.
type Service struct {
	options  Options
	db       *store.DB
	log      *audit.Log
	plugins  *pluginhost.Host
	catalogs catalogCache
}

// Open opens the database, and creates or upgrades its tables if they need it.
func Open(ctx context.Context, options Options) (*Service, error) {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	db, err := store.Open(ctx, options.Database)
	if err != nil {
		return nil, err
	}
	plugins := pluginhost.New(pluginhost.Options{Dir: options.PluginDir, Logger: options.Logger, Timeout: options.PluginTimeout})
	return &Service{options: options, db: db, log: audit.New(db), plugins: plugins}, nil
}

// Close stops the plugins and releases the database.
func (s *Service) Close() {
	s.plugins.Close()
	s.db.Close()
}

// DB is the open database, for the parts of the server that keep tables of their own.
func (s *Service) DB() *store.DB { return s.db }

// Log is the database's audit log.
func (s *Service) Log() *audit.Log { return s.log }
