//go:build unix

package pgtest

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// nobody is the conventional id of the user and group with no rights.
const nobody = 65534

// Unprivileged lets root run a program that refuses to be root, as Postgres and PgBouncer do: cmd will run as
// nobody, who is given the folder cmd.Dir. For any other user it does nothing.
func Unprivileged(cmd *exec.Cmd) error {
	if os.Geteuid() != 0 {
		return nil
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	return os.Chown(cmd.Dir, nobody, nobody)
}

// detach keeps the terminal's Ctrl-C from reaching cmd.
func detach(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return nil
}

// startLimited starts cmd with a limit on the size of its files, unless that is 0.
func startLimited(cmd *exec.Cmd, bytes uint64) error {
	if bytes > 0 {
		cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", fmt.Sprintf(`ulimit -f %d && exec "$@"`, bytes/512), "sh"}, cmd.Args...)
	}
	return cmd.Start()
}

// killFamily kills the server and its children, each of which leads a process group of its own.
// Where there is no /proc to list them, they exit by themselves on seeing that it has died.
func killFamily(server *os.Process) error {
	if err := server.Signal(syscall.SIGSTOP); err != nil { // so that it neither adds nor reaps a child meanwhile
		return err
	}
	children, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", server.Pid))
	for child := range strings.FieldsSeq(string(children)) {
		if pid, err := strconv.Atoi(child); err == nil {
			_ = syscall.Kill(pid, syscall.SIGKILL) // it may have ended already
		}
	}
	return server.Kill()
}
