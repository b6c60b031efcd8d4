package pluginhost

import (
	"errors"
	"io"
	"os"
	"os/exec"

	"golang.org/x/sys/unix"
)

// sealedImage is a file in memory that nobody, root included, can change between the check and the run.
// It reads nothing if it returns errors.ErrUnsupported.
func sealedImage(content io.Reader, check func(io.Reader) error) (*image, error) {
	const name, flags = "costwright-plugin", unix.MFD_CLOEXEC | unix.MFD_ALLOW_SEALING
	if _, err := os.Stat("/proc/self/fd"); err != nil {
		return nil, errors.ErrUnsupported
	}
	descriptor, err := unix.MemfdCreate(name, flags|unix.MFD_EXEC)
	if errors.Is(err, unix.EINVAL) {
		// Before Linux 6.3 there is no such flag, and no need of it.
		descriptor, err = unix.MemfdCreate(name, flags)
	}
	if err != nil {
		return nil, errors.ErrUnsupported
	}
	file := os.NewFile(uintptr(descriptor), name)
	_, err = io.Copy(file, content)
	if err == nil {
		_, err = unix.FcntlInt(file.Fd(), unix.F_ADD_SEALS, unix.F_SEAL_WRITE|unix.F_SEAL_GROW|unix.F_SEAL_SHRINK|unix.F_SEAL_SEAL)
	}
	if err == nil {
		err = check(io.NewSectionReader(file, 0, largestBinary+1))
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return &image{path: "/proc/self/fd/3", file: file, discard: func() { file.Close() }}, nil
}

// startTethered starts a process whose whole group the kernel kills when the lifeline's other end closes, as it does
// however the host ends. Pdeathsig would reach only the process itself, and also fires when a mere thread ends.
func startTethered(command *exec.Cmd, lifeline *os.File) error {
	// The second copy serves a plugin that closes its standard input.
	command.ExtraFiles = append(command.ExtraFiles, lifeline)
	if err := command.Start(); err != nil {
		return err
	}
	for _, setting := range [][2]int{{unix.F_SETOWN, -command.Process.Pid}, {unix.F_SETSIG, int(unix.SIGKILL)}, {unix.F_SETFL, unix.O_ASYNC}} {
		if _, err := unix.FcntlInt(lifeline.Fd(), setting[0], setting[1]); err != nil {
			// Some sandboxes lack this. The plugin is then left to notice the end of its input, as on other systems.
			break
		}
	}
	return nil
}
