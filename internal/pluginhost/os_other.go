//go:build !linux

package pluginhost

import (
	"errors"
	"io"
	"os"
	"os/exec"
)

func sealedImage(io.Reader, func(io.Reader) error) (*image, error) { return nil, errors.ErrUnsupported }

// startTethered leaves it to the plugin to exit when its standard input, the lifeline, ends.
func startTethered(command *exec.Cmd, _ *os.File) error { return command.Start() }
