//go:build unix

package main_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"github.com/costwright/costwright/internal/enginetest"
)

func TestBatchLogsThatItStopped(t *testing.T) {
	// Under nohup the engine would inherit an ignored hang-up. A handled one is reset for it.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	defer signal.Reset(syscall.SIGHUP)
	for name, c := range map[string]struct {
		stop   func(*exec.Cmd, io.ReadCloser) error
		status int
	}{
		"closed pipe": {func(_ *exec.Cmd, rows io.ReadCloser) error { return rows.Close() }, 141},
		"closed terminal": {func(batch *exec.Cmd, rows io.ReadCloser) error {
			if err := batch.Process.Signal(syscall.SIGHUP); err != nil {
				return err
			}
			_, err := io.Copy(io.Discard, rows)
			return err
		}, 130},
	} {
		t.Run(name, func(t *testing.T) {
			e := enginetest.New(t, "")
			plant := e.Write("plant.yaml", "units: [{name: p, method: pump, inputs: {work: 5 kW}}]\n")
			table := e.Write("rows.csv", "p.work [kW]\n"+strings.Repeat("7\n", 300_000))
			batch := e.Command("batch", plant, table, "--format", "csv")
			rows, err := batch.StdoutPipe()
			if err != nil {
				t.Fatal(err)
			}
			if err := batch.Start(); err != nil {
				t.Fatal(err)
			}
			if _, err := bufio.NewReader(rows).ReadString('\n'); err != nil {
				t.Error(err)
			}
			if err := c.stop(batch, rows); err != nil {
				t.Error(err)
			}
			if err := batch.Wait(); batch.ProcessState.ExitCode() != c.status {
				t.Errorf("the batch ended with %v", err)
			}
			enginetest.Contains(t, e.Must("audit", "list", "--outcome", "failed", "--format", "csv"), ",batch,failed,")
		})
	}
}
