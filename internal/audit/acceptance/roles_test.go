//go:build unix

package acceptance

import (
	"crypto/rand"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/store"
)

// documentedRoles runs the manual's SQL, and returns it with the URL of each role.
func documentedRoles(t *testing.T, database string) (sql, app, auditor string) {
	page, err := os.ReadFile(enginetest.Path("docs", "audit.md"))
	must(t, err)
	// Roles belong to the whole server, which other tests may share.
	suffix := "_" + strings.ToLower(rand.Text())
	sql = string(regexp.MustCompile("(?s)```sql\n(.*?)```").FindSubmatch(page)[1])
	pgtest.Exec(t, database, regexp.MustCompile(`costwright_(app|auditor)`).ReplaceAllString(sql, "${0}"+suffix))
	as := func(role string) string {
		pgtest.Exec(t, database, "ALTER ROLE "+role+" PASSWORD '"+suffix+"'")
		t.Cleanup(func() { pgtest.Exec(t, database, "DROP OWNED BY "+role+"; DROP ROLE "+role) })
		address, err := url.Parse(database)
		must(t, err)
		address.User = url.UserPassword(role, suffix)
		return address.String()
	}
	return sql, as("costwright_app" + suffix), as("costwright_auditor" + suffix)
}

func TestTheDocumentedRolesCanDoTheirWorkAndNoMore(t *testing.T) {
	owner := newOffice(t, pgtest.New(t))
	owner.ok("migrate")
	sql, appURL, auditorURL := documentedRoles(t, owner.database)
	tables, err := store.All(t.Context(), audittest.Open(t, owner.database), store.Column[string], "SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'")
	must(t, err)
	for _, table := range tables {
		if !regexp.MustCompile(`\b` + table + `\b`).MatchString(sql) {
			t.Errorf("docs/audit.md grants nothing on the table %s", table)
		}
	}

	app, auditor := newOffice(t, appURL), newOffice(t, auditorURL)
	id := app.estimate(plant).ID
	app.setPrice(0.2, "New tariff")
	token := strings.TrimSpace(app.ok("token", "create", "--name", "estimator", "--role", "estimator"))
	address, kill := serve(t, enginetest.New(t, appURL))
	enginetest.New(t, "").Must("batch", app.path("plant.yaml"), app.write("cases.csv", "feed [MGD]\n5\n"), "--server", address, "--token", token)
	if log := kill(); strings.Contains(log, "permission denied") {
		t.Errorf("the server lacks a right:\n%s", log)
	}
	app.ok("token", "revoke", "--name", "estimator")
	app.ok("catalog", "tag", "bid")
	t.Setenv("ENGINE_ACTOR", "editor")
	app.ok("catalog", "set", "prices.electricity", "0.3 USD_2020/kWh", "--source", "Tariff", "-m", "Dearer", "--propose")
	app.ok("catalog", "impact", "1")
	t.Setenv("ENGINE_ACTOR", "approver")
	app.ok("catalog", "approve", "1")
	checkpoint, _ := auditor.checkpoint()
	for _, args := range [][]string{
		{"list", "--method", "heater_chiller", "--revision", "bid"}, {"show", id}, {"replay", "--all"}, {"export", id}, {"verify", "--checkpoint", checkpoint},
	} {
		auditor.ok(append([]string{"audit"}, args...)...)
	}
	contains(t, auditor.expect(3, "estimate", app.path("plant.yaml")), "permission denied")
	contains(t, auditor.expect(3, "token", "list"), "permission denied")

	db := audittest.Open(t, appURL)
	forbidden := []string{"CREATE TABLE mine (x int)", "DELETE FROM log_head", "SET session_replication_role = replica", "UPDATE costwright_schema SET dirty = true"}
	for table, column := range map[string]string{"log": "bytes", "log_methods": "method", "entries": "body", "entry_keys": "key", "revisions": "reason", "changes": "digest"} {
		forbidden = append(forbidden, "UPDATE "+table+" SET "+column+" = ''", "DELETE FROM "+table, "TRUNCATE "+table, "DROP TABLE "+table,
			"DROP TRIGGER append_only ON "+table, "ALTER TABLE "+table+" DISABLE TRIGGER append_only")
	}
	for _, statement := range forbidden {
		if _, err := db.Exec(t.Context(), statement); err == nil || !regexp.MustCompile("permission denied|must be owner").MatchString(err.Error()) {
			t.Errorf("%s gave %v", statement, err)
		}
	}
}

func TestARestoredDumpVerifies(t *testing.T) {
	server := pgtest.Private(t)
	if _, err := os.Stat(filepath.Join(server.Bin, "pg_dump")); err != nil {
		t.Skip("this Postgres came without pg_dump")
	}
	o := newOffice(t, server.URL)
	o.estimate(plant)
	before, key := o.checkpoint()
	pgtest.Exec(t, server.URL, "CREATE DATABASE restored")
	restored := newOffice(t, strings.Replace(server.URL, "/postgres?", "/restored?", 1))
	for _, args := range [][]string{
		{"pg_dump", "--format=custom", "--file", o.path("dump"), server.URL}, {"pg_restore", "--dbname", restored.database, o.path("dump")},
	} {
		if output, err := exec.Command(filepath.Join(server.Bin, args[0]), args[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, output)
		}
	}
	restored.ok("audit", "verify", "--checkpoint", before, "--trusted-key", key)
	o.estimate(plant)
	restored.estimate(plant)
	later, _ := o.checkpoint()
	contains(t, restored.expect(4, "audit", "verify", "--checkpoint", later), "are not the ones that the checkpoint")
}
