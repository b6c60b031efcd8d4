// Command faulty is a plugin that misbehaves on demand. Its arguments are a folder and a version.
// It reads the folder's file "mode" at each start and call, and leaves notes there of what it has seen.
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/costwright/costwright/plugins"
)

var folder, version = os.Args[1], os.Args[2]

func read(name string) string {
	data, _ := os.ReadFile(filepath.Join(folder, name))
	return string(data)
}

func note(name string, value any) {
	file, err := os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		panic(err)
	}
	fmt.Fprintln(file, value)
	file.Close()
}

func main() {
	note("pids", os.Getpid())
	note("environment", strings.Join(os.Environ(), "\n"))
	switch mode := read("mode"); {
	case mode == "banner":
		fmt.Println("Tank model, all rights reserved")
	case mode == "no licence":
		fmt.Fprintln(os.Stderr, "the licence has expired")
		os.Exit(7)
	case mode == "hang at start":
		time.Sleep(time.Hour)
	case mode == "no TLS":
		os.Unsetenv("PLUGIN_CLIENT_CERT")
	case mode == "elsewhere":
		fmt.Printf("1|1|unix|%s|grpc|%s\n", filepath.Join(folder, "socket"), strings.Repeat("A", 80))
		time.Sleep(time.Hour)
	case strings.HasPrefix(mode, "raw "):
		serveRaw(strings.TrimPrefix(mode, "raw "))
	}
	plugin := plugins.Plugin{Name: "faulty", Version: version}
	for file := range strings.SplitSeq(read(version+".yaml"), "---\n") {
		_, name, _ := strings.Cut(strings.SplitN(file, "\n", 2)[0], ": ")
		plugin.Methods = append(plugin.Methods, plugins.Method{Name: name, File: file, Calculate: tank})
	}
	plugins.Serve(plugin)
}

func tank(_ context.Context, b *plugins.Batch) error {
	note("calls", b.Rows)
	volume, unitCost, mixing := b.Column("volume"), b.Column("unit_cost"), b.Column("mixing")
	cost, power := b.Column("direct_capital_cost"), b.Column("flows.electricity")
	for row := range b.Rows {
		if volume[row] > 1e6 {
			b.Refuse(row, "no tank is that large")
			continue
		}
		if cost[row], power[row] = unitCost[row]*volume[row], mixing[row]*volume[row]; version == "thirsty" {
			power[row] *= 2
		}
	}
	switch read("mode") {
	case "crash":
		go panic("out of rivets")
		time.Sleep(time.Hour)
	case "killed":
		syscall.Kill(os.Getpid(), syscall.SIGKILL)
		time.Sleep(time.Hour)
	case "hang":
		time.Sleep(time.Hour)
	case "panic":
		panic("out of rivets")
	case "error":
		return errors.New("the solver \x1b[31mdiverged\xff")
	case "NaN":
		cost[0] = math.NaN()
	case "infinity":
		power[0] = math.Inf(1)
	case "undeclared":
		b.Column("flows.steam")[0] = 1
	case "unlisted":
		cost[0] *= b.Column("upkeep")[0]
	case "fixed price":
		cost[0] = 100 * volume[0]
	case "chatty":
		fmt.Println("said on standard output")
		fmt.Fprintln(os.Stderr, strings.Repeat("long ", 100_000))
		fmt.Fprintln(os.Stderr, "said on standard error")
	}
	return nil
}
