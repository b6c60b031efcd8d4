package enginetest

import (
	"os/exec"
	"syscall"
)

// PeakMB is the most resident memory that a finished command had. Linux counts the parent's own peak towards it,
// so a caller must not hold a large input in memory.
func PeakMB(command *exec.Cmd) float64 {
	return float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
