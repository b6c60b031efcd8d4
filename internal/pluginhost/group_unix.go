//go:build unix

package pluginhost

import (
	"os"
	"path/filepath"
	"syscall"
)

// ownGroup lets a plugin's children be killed with it, and keeps the terminal's Ctrl-C for the host.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func killGroup(leader *os.Process) {
	// Either fails only if there is nothing left to kill. The leader may have left its group.
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
	_ = leader.Kill()
}

// socketParent is a folder short enough for a socket's address, which holds about 100 bytes.
func socketParent() string {
	const longest = 50
	if folder := filepath.Clean(os.TempDir()); len(folder) <= longest && filepath.IsAbs(folder) {
		return folder
	}
	return "/tmp"
}
