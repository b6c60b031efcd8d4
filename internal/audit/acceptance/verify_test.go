package acceptance

import (
	"context"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/internal/audit/audittest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

type tamperer = audittest.Tamperer

func statement(sql string) func(*tamperer) { return func(x *tamperer) { x.Exec(sql) } }

// tamperings are made to a log of the seed, an estimate, a new price, and two more estimates.
var tamperings = []struct {
	name            string
	do              func(*tamperer)
	says            string
	needsCheckpoint bool
}{
	{name: "edit a record", do: func(x *tamperer) { x.Edit(3, "450 kW", "45 kW") }, says: "record 3 (id"},
	{name: "delete a record", do: func(x *tamperer) { x.Delete(1) }, says: "record 1 is missing"},
	{name: "reorder records", do: func(x *tamperer) { x.Swap(3, 4) }, says: "record 3 (id"},
	{name: "insert a record", do: func(x *tamperer) { x.Insert(3) }, says: `record 3 (id "forged")`},
	{name: "hide a record from a project", do: statement("UPDATE log SET project = '' WHERE idx = 4"), says: "another project"},
	{name: "cut off the tail", do: func(x *tamperer) { x.CutTail(3) }, says: "record 3 is missing", needsCheckpoint: true},
	{name: "rewrite the log", do: func(x *tamperer) { x.Rewrite(1, "Screening", "Bid") }, says: "the first 5 audit records", needsCheckpoint: true},
	{name: "alter an entry", says: "entry indices.CEPCI of revision 1 does not match", do: func(x *tamperer) {
		x.EditEntry(catalog.Shipped().Manifest()["indices.CEPCI"], "603.1", "630.1")
	}},
	{name: "delete an entry", do: statement("DELETE FROM entries WHERE digest IN (SELECT digest FROM changes WHERE revision = 2)"), says: "prices.electricity of revision 2 is missing"},
	{name: "plant an entry", do: statement("INSERT INTO entries SELECT 'f00', body FROM entries LIMIT 1"), says: `stored under "f00"`},
	{name: "swap an entry", says: "revision 2 has a change to prices.electricity", do: statement(
		"UPDATE changes SET digest = (SELECT digest FROM changes WHERE key = 'prices.electricity' AND revision = 1) WHERE revision = 2")},
	{name: "drop a change", do: statement("DELETE FROM changes WHERE revision = 2"), says: "revision 2 lacks the change to prices.electricity"},
	{name: "plant a change", do: statement("INSERT INTO changes VALUES ('prices.heat', 3, '')"), says: "that no audit record made"},
	{name: "unlist a key", do: statement("DELETE FROM entry_keys WHERE key = 'methods.quote'"), says: "methods.quote is missing"},
	{name: "change an author", do: statement("UPDATE revisions SET author = 'approver' WHERE number = 2"), says: "revision 2 has another author"},
	{name: "change a reason", do: statement("UPDATE revisions SET reason = 'Typo' WHERE number = 2"), says: "revision 2 has another reason"},
	{name: "backdate a revision", do: statement("UPDATE revisions SET time = time - 1 WHERE number = 2"), says: "revision 2 has another time"},
	{name: "delete a revision", do: statement("DELETE FROM revisions WHERE number = 2"), says: "revision 2, which audit record 2 made, is missing"},
	{name: "plant a revision", do: statement("INSERT INTO revisions VALUES (3, 2, 'f00', 'editor', 1, 'Why', 99)"), says: "revision 3 was made by no audit record"},
	{name: "cut off a revision's record", do: func(x *tamperer) { x.CutTail(2) }, says: "revision 2 was made by no audit record"},
	{name: "move a record to another revision", says: "names a catalog revision 2", do: func(x *tamperer) {
		x.Rewrite(4, `"digest":"`, `"digest":"0`)
	}},
}

func TestVerifyCatchesTampering(t *testing.T) {
	for _, c := range tamperings {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			pgtest.Both(t, func(t *testing.T, database string) {
				o := newOffice(t, database)
				o.estimate(plant)
				o.setPrice(0.2, "New tariff")
				o.estimate(plant)
				o.estimate(plant)
				checkpoint, key := o.checkpoint()
				held := []string{"audit", "verify", "--checkpoint", checkpoint, "--trusted-key", key}
				contains(t, o.ok(held...), "Verified 5 records, 2 catalog revisions")
				if c.do(audittest.Tamper(t, database)); c.needsCheckpoint {
					contains(t, o.ok("audit", "verify"), "Without --checkpoint")
					contains(t, o.expect(4, held...), c.says)
				} else {
					contains(t, o.expect(4, "audit", "verify"), c.says)
				}
			})
		})
	}
}

func TestVerifyHoldsACheckpointToItsKey(t *testing.T) {
	o, stranger := newOffice(t, ""), newOffice(t, "")
	contains(t, o.expect(3, "audit", "verify"), "the log is empty")
	contains(t, o.expect(3, "audit", "replay", "--all"), "the log is empty")
	o.estimate(plant)
	checkpoint, key := o.checkpoint()
	asJSON := o.write("checkpoint.json", o.ok("audit", "checkpoint", "--format", "json"))
	o.estimate(plant)
	_, otherKey := stranger.checkpoint()
	verify := func(status int, says string, flags ...string) {
		t.Helper()
		contains(t, o.expect(status, append([]string{"audit", "verify"}, flags...)...), says)
	}
	verify(0, "add --trusted-key", "--checkpoint", checkpoint)
	verify(0, "when it had 2 records", "--checkpoint", asJSON)
	verify(0, "trusted key "+key, "--checkpoint", checkpoint, "--trusted-key", o.write("key.pub", "\uFEFF"+key+"\r\n"))
	verify(4, "not by the trusted key", "--checkpoint", checkpoint, "--trusted-key", otherKey)
	verify(1, "needs something that it signed", "--trusted-key", key)
	verify(1, "private key", "--checkpoint", checkpoint, "--trusted-key", o.path("key"))
	verify(1, "--trusted-key is empty", "--checkpoint", checkpoint, "--trusted-key", "")
	verify(1, "--checkpoint is empty", "--checkpoint", "")
	verify(1, "is empty", "--checkpoint", o.write("empty", "\n"))
	verify(1, "not a checkpoint", "--checkpoint", o.path("plant.yaml"))
	for _, own := range []string{o.path("key"), o.database} {
		contains(t, o.expect(1, "audit", "checkpoint", "-o", own), "would overwrite")
	}
	text, err := os.ReadFile(checkpoint)
	must(t, err)
	verify(4, "signature does not hold", "--checkpoint", o.write("edited", strings.Replace(string(text), "\n2\n", "\n1\n", 1)))
	verify(1, "more than one", "--checkpoint", o.write("two", string(text)+string(text)))
	quoted := "> " + strings.ReplaceAll(strings.Replace(string(text), "— costwright ", "? costwright\n", 1), "\n", "\r\n> ")
	verify(0, "only grown", "--checkpoint", o.write("mail.txt", "Subject: March\r\n\r\n"+quoted+"\r\n-- \r\nCost control\r\n"))
}

func TestVerifyCatchesAReopenedOrForgedDecision(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		for _, price := range []string{"0.3", "0.4", "0.5"} {
			o.ok("catalog", "set", "prices.electricity", price+" USD_2020/kWh", "--source", "Tariff", "-m", "Dearer", "--propose")
		}
		o.ok("catalog", "approve", "1")
		o.ok("catalog", "reject", "2", "-m", "Too dear")
		o.ok("audit", "verify")
		x := audittest.Tamper(t, database)
		x.Exec("INSERT INTO decisions VALUES (3, 'rejected', 99)")
		contains(t, o.expect(4, "audit", "verify"), "record 99 did not put there")
		x.Exec("DELETE FROM decisions WHERE proposal = 2")
		contains(t, o.expect(4, "audit", "verify"), "record 5 put there (rejected 2)")
	})
}

func TestVerifyAmongPublishers(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		o := newOffice(t, database)
		o.ok("migrate")
		s, err := service.Open(t.Context(), service.Options{Database: database})
		must(t, err)
		defer s.Close()
		ctx, stop := context.WithCancel(t.Context())
		var verifier sync.WaitGroup
		defer verifier.Wait()
		defer stop()
		verifier.Go(func() {
			for ctx.Err() == nil {
				if _, err := s.VerifyLog(t.Context(), service.VerifyRequest{}); err != nil {
					t.Error(err)
				}
			}
		})
		for i := range 8 {
			o.setPrice(float64(i+1), "New tariff")
		}
	})
}
