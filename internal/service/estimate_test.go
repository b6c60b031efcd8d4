package service_test

import (
	"context"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/pgtest"
	"github.com/costwright/costwright/internal/service"
)

// open returns a service on the database, and a context with an actor.
func open(t testing.TB, database string) (*service.Service, context.Context) {
	t.Helper()
	ctx := service.WithActor(t.Context(), "tester")
	folder := t.TempDir()
	s, err := service.Open(ctx, service.Options{Database: database, PluginDir: folder + "/plugins", KeyFile: folder + "/checkpoint.key"})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s, ctx
}

func TestReferenceCasesAreCostedLoggedAndReplayed(t *testing.T) {
	pgtest.Both(t, func(t *testing.T, database string) {
		s, ctx := open(t, database)
		cases := enginetest.Cases(t)
		for _, c := range cases {
			result, err := s.Estimate(ctx, service.EstimateRequest{Data: c.Estimate})
			if c.Check(t, result, err); err != nil {
				continue
			}
			if _, err := s.Rerun(ctx, result.ID); err != nil {
				t.Errorf("%s: %v", c.ID, err)
			}
		}
		if size, err := s.Log().Size(ctx); err != nil || size != int64(len(cases))+1 {
			t.Errorf("the log holds %d records for %d cases and the seed: %v", size, len(cases), err)
		}
	})
}
