package pluginhost

import (
	"bytes"
	"log/slog"
	"strings"
	"sync"
)

// longestLine leaves room for a handshake with a large certificate.
const longestLine = 8 << 10

// lines is a writer that passes on each line, and cuts one that is too long.
type lines struct {
	each    func(line string)
	pending []byte
}

func (l *lines) Write(data []byte) (int, error) {
	for piece := range bytes.Lines(data) {
		l.pending = append(l.pending, piece[:min(len(piece), longestLine-len(l.pending))]...)
		if bytes.HasSuffix(piece, []byte("\n")) {
			l.flush()
		}
	}
	return len(data), nil
}

func (l *lines) flush() {
	if len(l.pending) > 0 {
		l.each(strings.TrimRight(string(l.pending), "\r\n"))
		l.pending = l.pending[:0]
	}
}

// journal logs what a plugin prints, and remembers the line most likely to say why it died.
type journal struct {
	logger *slog.Logger

	mu       sync.Mutex
	last     string
	panicked bool
}

func (j *journal) add(line string) {
	if strings.TrimSpace(line) == "" {
		return
	}
	j.logger.Info(line)
	j.mu.Lock()
	defer j.mu.Unlock()
	// Go gives the cause and then the stack; Python, the other way about.
	if !j.panicked {
		j.last, j.panicked = line, strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ")
	}
}

// lastWords ends a sentence about the plugin's death.
func (j *journal) lastWords() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.last == "" {
		return ""
	}
	return " after printing: " + clip(j.last)
}
