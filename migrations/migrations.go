// Package migrations holds the database schema as numbered SQL files in golang-migrate's layout.
//
// Each change is one file, NNNN_name.up.sql, in both the postgres and the sqlite folder. Pending files
// run together in one transaction, so a file has no BEGIN or COMMIT. There are no down migrations,
// because the log is never undone. A released file is never edited.
package migrations

import (
	"embed"
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// Files holds the folders "postgres" and "sqlite".
//
//go:embed postgres/*.sql sqlite/*.sql
var Files embed.FS

// Latest returns the schema version that the newest file gives.
func Latest() int {
	names, _ := fs.Glob(Files, "sqlite/*.up.sql") // the pattern is well formed
	latest := 0
	for _, name := range names {
		number, _, _ := strings.Cut(path.Base(name), "_")
		if version, err := strconv.Atoi(number); err == nil {
			latest = max(latest, version)
		}
	}
	return latest
}
