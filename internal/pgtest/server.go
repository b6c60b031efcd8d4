package pgtest

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"testing"
)

// Server is a Postgres server that one test has to itself. It listens only on a socket in a private folder.
type Server struct {
	// URL names its one database, which starts empty.
	URL string
	// Dir holds the socket, and the server's files in "data".
	Dir string
	// Bin is the folder of its programs.
	Bin string

	keeper  *exec.Cmd
	orders  io.WriteCloser
	replies *json.Decoder
}

// Private starts a server with fsync on, for crash tests and benchmarks. It is removed when the test ends.
func Private(t testing.TB) *Server {
	t.Helper()
	s, err := launch("on")
	if err != nil {
		t.Fatalf("cannot start a private Postgres: %v", err)
	}
	t.Cleanup(func() {
		if err := s.close(); err != nil {
			t.Errorf("removing the private Postgres: %v", err)
		}
	})
	return s
}

// Kill ends the server and all its processes at once, as a crash would.
func (s *Server) Kill(t testing.TB) { t.Helper(); s.must(t, orderKill) }

// Stop shuts the server down cleanly.
func (s *Server) Stop(t testing.TB) { t.Helper(); s.must(t, orderStop) }

// Start starts the server again after Kill or Stop, and waits until it takes connections.
func (s *Server) Start(t testing.TB) { t.Helper(); s.must(t, orderStart) }

// StartLimited is Start for a server that the system will not let write past this size in any file, as on a full disk.
func (s *Server) StartLimited(t testing.TB, bytes int) {
	t.Helper()
	s.must(t, fmt.Sprint(orderStart, " ", bytes))
}

func (s *Server) must(t testing.TB, order string) {
	t.Helper()
	if err := s.order(order); err != nil {
		t.Fatalf("%s Postgres: %v", order, err)
	}
}

func (s *Server) order(order string) error {
	if _, err := fmt.Fprintln(s.orders, order); err != nil {
		return err
	}
	var r reply
	if err := s.replies.Decode(&r); err != nil {
		return fmt.Errorf("the server's keeper did not answer: %w", err)
	}
	if r.Error != "" {
		return errors.New(r.Error)
	}
	s.Dir, s.URL = r.Dir, socketURL(r.Dir)
	return nil
}

func socketURL(dir string) string {
	return "postgres://postgres@/postgres?sslmode=disable&port=5432&host=" + url.QueryEscape(dir)
}

// launch runs the test binary again as the server's keeper, and has it start the server.
func launch(fsync string) (*Server, error) {
	bin, err := findBinaries()
	if err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	s := &Server{Bin: bin, keeper: exec.Command(self, bin, fsync)}
	s.keeper.Env = append(os.Environ(), keeperVariable+"=1")
	s.keeper.Stderr = os.Stderr // go test waits for this pipe to close, and so for the keeper to clear up
	if err := detach(s.keeper); err != nil {
		return nil, err
	}
	if s.orders, err = s.keeper.StdinPipe(); err != nil {
		return nil, err
	}
	replies, err := s.keeper.StdoutPipe()
	if err != nil {
		return nil, err
	}
	s.replies = json.NewDecoder(replies)
	if err := s.keeper.Start(); err != nil {
		return nil, err
	}
	if err := s.order(orderStart); err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *Server) close() error {
	return errors.Join(s.orders.Close(), s.keeper.Wait())
}
