// Package pluginv1 is version 1 of the protocol between the engine and a plugin. Authors use package plugins.
package pluginv1

//go:generate ../../../scripts/generate-proto

// The terms of go-plugin's handshake. The cookie is no secret: it tells a plugin that the engine started it.
const (
	Version     = 1
	CookieKey   = "COSTWRIGHT_PLUGIN"
	CookieValue = "costing-methods"
)
