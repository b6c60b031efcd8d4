package service

import (
	"context"

	"github.com/costwright/costwright/internal/audit"
)

// StopSimulation logs the fault that ended a simulation before all its parts were drawn.
func (s *Service) StopSimulation(ctx context.Context, pending *PendingStudy, fault error, steps ...audit.Step) error {
	return s.endStudy(ctx, pending, fault, steps...)
}
