package server

import (
	"crypto/tls"
	"log/slog"
	"sync"
	"time"

	"github.com/costwright/costwright/engine/problem"
)

// LoadTLS reads a certificate and its key, and reads them again from time to time, so that a renewal needs no restart.
func LoadTLS(certFile, keyFile string, every time.Duration, logger *slog.Logger) (*tls.Config, error) {
	pair, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		return nil, problem.New(problem.Invalid, "the TLS certificate cannot be used: %v", err).
			WithHint("--tls-cert and --tls-key name PEM files: the certificate with its chain, and its key")
	}
	var mu sync.Mutex
	current, read := &pair, time.Now()
	return &tls.Config{MinVersion: tls.VersionTLS12, GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(read) >= every {
			read = time.Now()
			if renewed, err := tls.LoadX509KeyPair(certFile, keyFile); err == nil {
				current = &renewed
			} else {
				logger.Warn("keeping the old TLS certificate", "error", err)
			}
		}
		return current, nil
	}}, nil
}
