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
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean stop. A second one is not caught.
	context.AfterFunc(ctx, stop)
	os.Exit(cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
