//go:build !unix

package pgtest

import (
	"errors"
	"os"
	"os/exec"
)

// Unprivileged does nothing where there is no root user.
func Unprivileged(*exec.Cmd) error { return nil }

func detach(*exec.Cmd) error {
	return errors.New("the tests can start a server of their own only on Unix")
}

func killFamily(server *os.Process) error { return server.Kill() }

func startLimited(*exec.Cmd, uint64) error { return errors.ErrUnsupported }
