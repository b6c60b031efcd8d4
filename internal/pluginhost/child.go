package pluginhost

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

// child is a plugin's operating-system process, as a go-plugin runner. The library's own runner would hand over the
// host's standard input, kill only the one process, and check a path that it then runs.
type child struct {
	name    string
	image   *image
	journal *journal
	// life kills the process when it ends.
	life context.Context
	stop context.CancelCauseFunc

	command   *exec.Cmd
	socketDir string
	// handshake is the first line of standard output, once that has been accepted.
	handshake string
	// exited is closed when the process has gone and its output has been read.
	exited chan struct{}
}

// Start runs the program and waits for its handshake.
func (c *child) Start(context.Context) error {
	first := make(chan string, 1)
	greeted := false
	stdout := &lines{each: func(line string) {
		if greeted {
			c.journal.add(line)
			return
		}
		greeted = true
		first <- line
	}}
	if err := c.spawn(stdout, &lines{each: c.journal.add}); err != nil {
		return err
	}
	select {
	case c.handshake = <-first:
	case <-c.exited:
		if len(first) == 0 {
			return faultf("ended before its handshake (%s)%s", c.command.ProcessState, c.journal.lastWords()).
				hint("a plugin is a program that calls plugins.Serve, or does as docs/plugins.md describes")
		}
		c.handshake = <-first
	}
	return c.checkHandshake()
}

func (c *child) spawn(stdout, stderr *lines) error {
	lifeline, held, err := os.Pipe()
	if err != nil {
		return err
	}
	defer lifeline.Close()
	command := c.command
	command.Path, command.Args, command.Err = c.image.path, []string{"costwright-plugin-" + c.name}, nil
	command.Dir, command.SysProcAttr = string(filepath.Separator), ownGroup()
	// A process that the plugin started may hold its output open.
	command.Stdin, command.Stdout, command.Stderr, command.WaitDelay = lifeline, stdout, stderr, time.Second
	if c.image.file != nil {
		command.ExtraFiles = []*os.File{c.image.file}
	}
	if err := startTethered(command, lifeline); err != nil {
		held.Close()
		return startFault(err)
	}
	release := context.AfterFunc(c.life, func() { killGroup(command.Process) })
	go func() {
		_ = command.Wait() // ProcessState says how it ended
		if release() {
			killGroup(command.Process)
		}
		held.Close()
		stdout.flush()
		stderr.flush()
		close(c.exited)
	}()
	return nil
}

func startFault(err error) error {
	switch {
	case errors.Is(err, syscall.ENOEXEC):
		return faultf("is not a program that this system can run").hint("build it for this system and processor; a script must start with #!")
	case errors.Is(err, fs.ErrNotExist):
		return faultf("needs an interpreter or loader that is not installed").hint("check the path after #!, or build it with CGO_ENABLED=0")
	}
	return err
}

// checkHandshake says what is wrong with a line that should read 1|1|unix|ADDRESS|grpc|CERTIFICATE.
func (c *child) checkHandshake() error {
	parts := strings.Split(strings.TrimSpace(c.handshake), "|")
	const shortestCertificate = 51 // go-plugin ignores a shorter field
	switch {
	case len(parts) < 4 || parts[0] != "1":
		return faultf("printed %q before its handshake", clip(c.handshake)).hint("a plugin must write its messages to standard error")
	case parts[1] != strconv.Itoa(pluginv1.Version):
		return faultf("speaks protocol version %s, and this engine speaks version %d", clip(parts[1]), pluginv1.Version).
			hint("upgrade the engine, or build the plugin with this release's SDK")
	case len(parts) < 6 || parts[4] != "grpc" || len(parts[5]) < shortestCertificate:
		return faultf("does not offer gRPC with mutual TLS").hint("its handshake must end with |grpc| and its certificate")
	}
	if address, err := netip.ParseAddrPort(parts[3]); parts[2] == "tcp" && err == nil && address.Addr().IsLoopback() ||
		parts[2] == "unix" && filepath.Dir(parts[3]) == c.socketDir {
		return nil
	}
	return faultf("listens at %s %q", clip(parts[2]), clip(parts[3])).hint("it must use a socket in PLUGIN_UNIX_SOCKET_DIR, or a port of 127.0.0.1")
}

func (c *child) started() bool { return c.command != nil && c.command.Process != nil }

func (c *child) Stdout() io.ReadCloser { return io.NopCloser(strings.NewReader(c.handshake + "\n")) }

// Stderr is empty, since the journal reads it.
func (*child) Stderr() io.ReadCloser { return io.NopCloser(strings.NewReader("")) }

func (c *child) Wait(context.Context) error {
	<-c.exited
	return nil
}

func (c *child) Kill(context.Context) error {
	c.stop(nil)
	return nil
}

func (c *child) Name() string                  { return c.name }
func (c *child) ID() string                    { return c.name }
func (*child) Diagnose(context.Context) string { return "" }

func (*child) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

func (*child) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
