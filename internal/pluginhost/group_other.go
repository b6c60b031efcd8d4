//go:build !unix

package pluginhost

import (
	"os"
	"syscall"
)

func ownGroup() *syscall.SysProcAttr { return nil }

func killGroup(leader *os.Process) {
	_ = leader.Kill() // it fails only if the process has already gone
}

func socketParent() string { return os.TempDir() }
