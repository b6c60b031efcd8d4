// Package plugins lets a Go program serve costing methods to the engine:
//
//	func main() {
//		plugins.Serve(plugins.Plugin{Name: "acme", Version: "1.0", Methods: []plugins.Method{
//			{Name: "acme.tank", File: tankFile, Calculate: tank},
//		}})
//	}
//
// docs/plugins.md goes from an empty folder to an installed plugin, and package plugintest tests one.
package plugins

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	pluginv1 "github.com/costwright/costwright/plugins/proto/v1"
)

// Plugin is a set of methods that are installed together.
type Plugin struct {
	// Name is letters, digits and _, with . between groups. Installing a plugin of the same name upgrades it.
	Name string
	// Version is for people to read. The engine tells builds apart by their SHA-256.
	Version string
	Methods []Method
}

// Method is one way to cost a unit.
type Method struct {
	// Name is the one that File states.
	Name string
	// File is the text of the method file, which declares the inputs, parameters, steps and examples.
	File string
	// Calculate fills each step that has "from" in File. It must give the same figures for the same values, and be
	// safe for concurrent use. An error fails the whole estimate or study; see Batch.Refuse for a single row.
	Calculate func(ctx context.Context, batch *Batch) error
}

// Serve answers the engine until the engine goes, and never returns. Nothing may be written to standard output before
// it is called. Whatever is printed later, or to standard error, reaches the engine's log.
func Serve(plugin Plugin) {
	if os.Getenv(pluginv1.CookieKey) != pluginv1.CookieValue {
		fmt.Fprintf(os.Stderr, "This is the Costwright plugin %s %s. Install it with: engine plugin install %s -m WHY\n",
			plugin.Name, plugin.Version, os.Args[0])
		os.Exit(1)
	}
	go exitWithEngine()
	goplugin.Serve(&goplugin.ServeConfig{
		HandshakeConfig: goplugin.HandshakeConfig{
			ProtocolVersion: pluginv1.Version, MagicCookieKey: pluginv1.CookieKey, MagicCookieValue: pluginv1.CookieValue,
		},
		Plugins:    goplugin.PluginSet{"methods": &registration{server: newServer(plugin)}},
		GRPCServer: goplugin.DefaultGRPCServer,
		Logger:     hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: os.Stderr, DisableTime: true}),
	})
	os.Exit(1)
}

// exitWithEngine relies on standard input being a pipe that the engine holds open for as long as it lives.
func exitWithEngine() {
	_, _ = io.Copy(io.Discard, os.Stdin) // an error ends the pipe just as well
	os.Exit(0)
}

// registration is go-plugin's way to add a service. Only its server half is used.
type registration struct {
	goplugin.NetRPCUnsupportedPlugin
	server *server
}

func (r *registration) GRPCServer(_ *goplugin.GRPCBroker, s *grpc.Server) error {
	pluginv1.RegisterPluginServer(s, r.server)
	return nil
}

func (*registration) GRPCClient(_ context.Context, _ *goplugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return pluginv1.NewPluginClient(conn), nil
}
