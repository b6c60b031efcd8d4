package main

import (
	"context"
	"os"
	"os/exec"
	"time"

	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"

	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

// raw speaks the protocol without the SDK, so that it can give answers that the SDK never would.
type raw struct {
	goplugin.NetRPCUnsupportedPlugin
	pluginv1.UnimplementedPluginServer
	mode string
}

func serveRaw(mode string) {
	handshake := goplugin.HandshakeConfig{ProtocolVersion: 1, MagicCookieKey: pluginv1.CookieKey, MagicCookieValue: pluginv1.CookieValue}
	if mode == "version 2" {
		handshake.ProtocolVersion = 2
	}
	goplugin.Serve(&goplugin.ServeConfig{HandshakeConfig: handshake, Plugins: goplugin.PluginSet{"raw": &raw{mode: mode}}, GRPCServer: goplugin.DefaultGRPCServer})
	os.Exit(1)
}

func (r *raw) GRPCServer(_ *goplugin.GRPCBroker, s *grpc.Server) error {
	pluginv1.RegisterPluginServer(s, r)
	return nil
}

func (*raw) GRPCClient(context.Context, *goplugin.GRPCBroker, *grpc.ClientConn) (any, error) {
	return nil, nil
}

func (*raw) Describe(ctx context.Context, _ *pluginv1.DescribeRequest) (*pluginv1.DescribeResponse, error) {
	caller, _ := peer.FromContext(ctx)
	note("verified chains", len(caller.AuthInfo.(credentials.TLSInfo).State.VerifiedChains))
	return &pluginv1.DescribeResponse{Name: "faulty", Methods: []*pluginv1.Method{{Name: "test.tank", File: []byte(read(version + ".yaml"))}}}, nil
}

func (r *raw) Evaluate(_ context.Context, request *pluginv1.EvaluateRequest) (*pluginv1.EvaluateResponse, error) {
	response := &pluginv1.EvaluateResponse{}
	for _, name := range request.Wanted {
		response.Steps = append(response.Steps, &pluginv1.Column{Name: name, Values: make([]float64, request.Rows)})
	}
	switch r.mode {
	case "undeclared":
		response.Steps = append(response.Steps, &pluginv1.Column{Name: "flows.steam", Values: []float64{1}})
	case "input":
		response.Steps = append(response.Steps, request.Given[0])
	case "twice":
		response.Steps = append(response.Steps, response.Steps[0])
	case "absent":
		response.Steps = response.Steps[:1]
	case "short":
		response.Steps[0].Values = nil
	case "refusal":
		response.Refusals = []*pluginv1.Refusal{{Row: 1}}
	case "stubborn":
		// It has a child, and does not watch its standard input.
		helper := exec.Command("/bin/sleep", "600")
		if err := helper.Start(); err != nil {
			return nil, err
		}
		note("pids", helper.Process.Pid)
		note("calls", request.Rows)
		time.Sleep(time.Hour)
	}
	return response, nil
}
