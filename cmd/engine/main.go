// Engine costs water-treatment and process plants, and keeps the proof of every figure.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/costwright/costwright/internal/cli"
)

func main() {
	stops := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// A closed terminal is a stop like any other, unless nohup has said otherwise.
	if !signal.Ignored(syscall.SIGHUP) {
		stops = append(stops, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), stops...)
	// The first signal asks for a clean stop. A second one is not caught.
	context.AfterFunc(ctx, stop)
	// A closed pipe then fails the write instead of killing the process, so a batch can log that it stopped.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
