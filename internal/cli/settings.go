package cli

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// The files in the data folder.
const (
	databaseName = "costwright.db"
	keyName      = "checkpoint.key"
)

// settings are the flags that every command takes. The environment is read late, so that --help shows no password.
type settings struct {
	database, pluginDir, keyFile, pluginTimeout, server, token string
	serverGiven                                                func() bool
}

func (s *settings) declare(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&s.database, "db", "", "a postgres:// URL or a SQLite file (ENGINE_DB; default: a file in your data folder)")
	flags.StringVar(&s.pluginDir, "plugin-dir", "", "the folder of installed plugins (ENGINE_PLUGIN_DIR)")
	flags.StringVar(&s.keyFile, "key-file", "", "the key that signs checkpoints (ENGINE_KEY_FILE)")
	flags.StringVar(&s.pluginTimeout, "plugin-timeout", "", "how long a plugin has to start or answer (ENGINE_PLUGIN_TIMEOUT; default 15s)")
	flags.StringVar(&s.server, "server", "", "work through the server at this URL, in place of a database (ENGINE_SERVER)")
	flags.StringVar(&s.token, "token", "", "the token for that server (ENGINE_TOKEN, which others on this machine cannot see)")
	root.MarkFlagsMutuallyExclusive("db", "server")
	s.serverGiven = func() bool { return flags.Changed("server") }
}

// remote reports whether commands go through a server. Only --db overrules ENGINE_SERVER, and a --server that a script
// left empty still counts, so that nothing lands in a local database by mistake.
func (s *settings) remote() bool {
	return s.database == "" && (s.serverGiven() || s.serverURL() != "")
}

func (s *settings) serverURL() string {
	if s.database != "" || s.serverGiven() {
		return s.server
	}
	return os.Getenv("ENGINE_SERVER")
}

// options says where the database is. It fails if a server was asked for.
func (s *settings) options() (service.Options, error) {
	if s.remote() {
		return service.Options{}, problem.New(problem.Invalid, "this command works on the database itself, not through a server").
			WithHint("name the database with --db, or leave out --server and ENGINE_SERVER")
	}
	options := service.Options{
		Database:  cmp.Or(s.database, os.Getenv("ENGINE_DB")),
		PluginDir: cmp.Or(s.pluginDir, os.Getenv("ENGINE_PLUGIN_DIR")),
		KeyFile:   cmp.Or(s.keyFile, os.Getenv("ENGINE_KEY_FILE")),
	}
	if text := cmp.Or(s.pluginTimeout, os.Getenv("ENGINE_PLUGIN_TIMEOUT")); text != "" {
		if options.PluginTimeout, _ = time.ParseDuration(text); options.PluginTimeout <= 0 {
			return options, problem.New(problem.Invalid, "the plugin timeout %q is not a length of time", text).WithHint("write it as 30s or 2m")
		}
	}
	folder, err := dataFolder()
	if err != nil {
		if options.Database == "" {
			return options, problem.New(problem.Unavailable, "there is no data folder: %v", err).WithHint("name a database with --db or ENGINE_DB")
		}
		return options, nil
	}
	if options.Database == "" {
		options.Database = filepath.Join(folder, databaseName)
		if err := os.MkdirAll(folder, 0o700); err != nil {
			return options, problem.New(problem.Unavailable, "the data folder cannot be made: %v", err).WithHint("name a database with --db or ENGINE_DB")
		}
	}
	options.PluginDir = cmp.Or(options.PluginDir, filepath.Join(folder, "plugins"))
	options.KeyFile = cmp.Or(options.KeyFile, filepath.Join(folder, keyName))
	return options, nil
}

func dataFolder() (string, error) {
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "costwright"), nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		base, err := os.UserConfigDir()
		return filepath.Join(base, "costwright"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share", "costwright"), err
}

// actor is who the log names when the database is used directly. Only a server can vouch for a name.
func actor() string {
	if name := os.Getenv("ENGINE_ACTOR"); name != "" {
		return name
	}
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return os.Getenv("USER")
}

// atFlags lets a command choose a state of the catalog.
func atFlags(command *cobra.Command, at *service.At) {
	flags := command.Flags()
	flags.StringVar(&at.Revision, "revision", "", "use this catalog revision, by number or tag")
	flags.StringVar(&at.AsOf, "as-of", "", "use the catalog as it stood at this date or time")
	flags.StringVar(&at.Proposal, "proposal", "", "lay this proposal over the catalog")
}
