package plugins

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

type server struct {
	pluginv1.UnimplementedPluginServer
	plugin Plugin
	// restoreOutput undoes go-plugin's forwarding of output over gRPC, which loses the last words before a crash.
	restoreOutput func()
}

func newServer(plugin Plugin) *server {
	stdout, stderr := os.Stdout, os.Stderr
	return &server{plugin: plugin, restoreOutput: sync.OnceFunc(func() { os.Stdout, os.Stderr = stdout, stderr })}
}

func (s *server) Describe(context.Context, *pluginv1.DescribeRequest) (*pluginv1.DescribeResponse, error) {
	s.restoreOutput()
	response := &pluginv1.DescribeResponse{Name: s.plugin.Name, Version: s.plugin.Version}
	for _, method := range s.plugin.Methods {
		if method.Calculate == nil {
			return nil, status.Errorf(codes.FailedPrecondition, "the method %s has no Calculate", method.Name)
		}
		response.Methods = append(response.Methods, &pluginv1.Method{Name: method.Name, File: []byte(method.File)})
	}
	return response, nil
}

func (s *server) Evaluate(ctx context.Context, request *pluginv1.EvaluateRequest) (*pluginv1.EvaluateResponse, error) {
	i := slices.IndexFunc(s.plugin.Methods, func(m Method) bool { return m.Name == request.Method })
	if i < 0 {
		return nil, status.Errorf(codes.NotFound, "there is no method %s", request.Method)
	}
	batch := newBatch(request)
	err := calculate(ctx, s.plugin.Methods[i], batch)
	// A misspelt name comes first, since any other error may follow from it.
	if len(batch.undeclared) > 0 {
		err = fmt.Errorf(`it uses %s, which the method file does not declare as a step with "from", or list under one`,
			strings.Join(batch.undeclared, " and "))
	}
	if err != nil {
		return nil, status.Error(codes.Unknown, valid(err.Error()))
	}
	return batch.response, nil
}

// calculate keeps a panic from ending the other calls in the process.
func calculate(ctx context.Context, method Method, batch *Batch) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			fmt.Fprintf(os.Stderr, "%s panicked: %v\n%s", method.Name, cause, debug.Stack())
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	return method.Calculate(ctx, batch)
}

// valid makes text fit for a protobuf string.
func valid(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }
