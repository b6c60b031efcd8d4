// Package pgtest gives tests empty databases on a real Postgres server.
//
// The server is the one that ENGINE_TEST_POSTGRES names, whose role must be a superuser. Without that variable the
// package starts its own, from installed binaries or else from a download. It needs no TestMain: a server and its
// folder go when the test binary does, however that ends. A test fails if no server can be had.
package pgtest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// Both runs test on a new SQLite file and on a new Postgres database, as the subtests "sqlite" and "postgres".
// It takes a *testing.T or a *testing.B.
func Both[T interface {
	testing.TB
	Run(name string, test func(T)) bool
}](t T, test func(t T, location string)) {
	t.Helper()
	t.Run("sqlite", func(t T) { test(t, filepath.Join(t.TempDir(), "costwright.db")) })
	t.Run("postgres", func(t T) { test(t, New(t)) })
}

// shared is the server that a test binary's tests have in common. It runs with fsync off.
var shared = sync.OnceValues(func() (*Server, error) {
	if location := os.Getenv("ENGINE_TEST_POSTGRES"); location != "" {
		return &Server{URL: location}, nil
	}
	return launch("off")
})

// New returns the URL of an empty database, which is dropped when the test ends.
func New(t testing.TB) string {
	t.Helper()
	server, err := shared()
	if err != nil {
		t.Fatalf("no Postgres to test on: %v\nInstall Postgres, or set ENGINE_TEST_POSTGRES to the URL of a server.", err)
	}
	address, err := url.Parse(server.URL)
	if err != nil {
		t.Fatal("ENGINE_TEST_POSTGRES is not a URL")
	}
	name := "costwright_test_" + strings.ToLower(rand.Text())
	Exec(t, server.URL, "CREATE DATABASE "+name+" TEMPLATE template0")
	t.Cleanup(func() { Exec(t, server.URL, "DROP DATABASE "+name+" WITH (FORCE)") })
	address.Path = "/" + name
	return address.String()
}

// Exec runs SQL on a Postgres database, over a connection of its own.
func Exec(t testing.TB, location, sql string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute) // the test's context is over in a cleanup
	defer cancel()
	conn, err := pgx.Connect(ctx, location)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, sql); err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}
