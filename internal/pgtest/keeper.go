package pgtest

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// A keeper is a second process that owns a server and its folder. It takes orders on standard input, and clears
// up when that closes, which happens even if the tests panic or are killed.
const (
	keeperVariable = "COSTWRIGHT_PGTEST_KEEPER"

	orderStart = "start"
	orderStop  = "stop"
	orderKill  = "kill"

	startPatience = 2 * time.Minute
)

type reply struct{ Dir, Error string }

func init() {
	if os.Getenv(keeperVariable) == "" {
		return
	}
	k := &keeper{bin: os.Args[1], fsync: os.Args[2]}
	k.serve()
	if err := k.clear(); err != nil {
		fmt.Fprintln(os.Stderr, "pgtest:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

type keeper struct {
	bin, fsync, dir string
	server          *os.Process // nil while it is down
	exited          chan struct{}
	killed          bool
	// fileLimit is the size past which the server may not write a file, or 0.
	fileLimit uint64
}

func (k *keeper) serve() {
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // replying to dead tests must not end the keeper
	actions := map[string]func() error{
		orderStart: k.start,
		orderStop:  func() error { return k.end(signalling(syscall.SIGINT)) },
		orderKill:  func() error { k.killed = true; return k.end(killFamily) },
	}
	for orders := bufio.NewScanner(os.Stdin); orders.Scan(); {
		var r reply
		order, limit, _ := strings.Cut(orders.Text(), " ")
		k.fileLimit, _ = strconv.ParseUint(limit, 10, 64)
		if err := actions[order](); err != nil {
			r.Error = err.Error()
		}
		r.Dir = k.dir
		if json.NewEncoder(os.Stdout).Encode(r) != nil {
			return
		}
	}
}

// command prepares one of Postgres's programs, without the PG variables that would redirect it.
func (k *keeper) command(program string, args ...string) (*exec.Cmd, error) {
	cmd := exec.Command(filepath.Join(k.bin, program), args...)
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "PG") }), "LC_ALL=C")
	cmd.Dir = k.dir
	return cmd, Unprivileged(cmd)
}

func (k *keeper) create() (err error) {
	// Not TMPDIR: a socket's path must be short, and within the unprivileged user's reach.
	if k.dir, err = os.MkdirTemp("/tmp", "costwright-pg-"); err != nil {
		return err
	}
	initdb, err := k.command("initdb", "--pgdata=data", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
	if err != nil {
		return err
	}
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return nil
}

func (k *keeper) start() error {
	if k.dir == "" {
		if err := k.create(); err != nil {
			return err
		}
	}
	for deadline := time.Now().Add(startPatience); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if k.server == nil {
			if err := k.spawn(); err != nil {
				return err
			}
		}
		if k.answers() {
			k.killed = false
			return nil
		}
		select {
		case <-k.exited:
			k.server = nil
			if !k.killed { // after a kill, it refuses to start until the last of the old processes has gone
				deadline = time.Now()
			}
		default:
		}
	}
	log, _ := os.ReadFile(filepath.Join(k.dir, "log"))
	return fmt.Errorf("the server did not come up:\n%s", log)
}

func (k *keeper) spawn() error {
	cmd, err := k.command("postgres", "-D", "data", "-k", k.dir, "-c", "listen_addresses=", "-c", "fsync="+k.fsync, "-c", "max_connections=300")
	if err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(k.dir, "log"))
	if err != nil {
		return err
	}
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	if err := startLimited(cmd, k.fileLimit); err != nil {
		return err
	}
	exited := make(chan struct{})
	k.server, k.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait() // the log says why it ended
		close(exited)
	}()
	return nil
}

func (k *keeper) answers() bool {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	conn, err := pgx.Connect(ctx, socketURL(k.dir))
	return err == nil && conn.Close(ctx) == nil
}

func signalling(sig os.Signal) func(*os.Process) error {
	return func(p *os.Process) error { return p.Signal(sig) }
}

func (k *keeper) end(how func(*os.Process) error) error {
	if k.server == nil {
		return nil
	}
	if err := how(k.server); err != nil && !errors.Is(err, os.ErrProcessDone) {
		return err
	}
	<-k.exited
	k.server = nil
	return nil
}

func (k *keeper) clear() error {
	var err error
	if k.killed {
		err = k.start() // only the server can free the shared memory that its killed self left
	}
	return errors.Join(err, k.end(signalling(syscall.SIGQUIT)), os.RemoveAll(k.dir))
}
