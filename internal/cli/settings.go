package cli

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

// settings are the flags that every command takes. The environment is read late, so that --help shows no password.
type settings struct {
	database, pluginDir, keyFile string
}

func (s *settings) declare(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&s.database, "db", "", "a postgres:// URL or a SQLite file (ENGINE_DB; default: a file in your data folder)")
	flags.StringVar(&s.pluginDir, "plugin-dir", "", "the folder of installed plugins (ENGINE_PLUGIN_DIR)")
	flags.StringVar(&s.keyFile, "key-file", "", "the key that signs checkpoints (ENGINE_KEY_FILE)")
}

func (s *settings) options() (service.Options, error) {
	options := service.Options{
		Database:  cmp.Or(s.database, os.Getenv("ENGINE_DB")),
		PluginDir: cmp.Or(s.pluginDir, os.Getenv("ENGINE_PLUGIN_DIR")),
		KeyFile:   cmp.Or(s.keyFile, os.Getenv("ENGINE_KEY_FILE")),
	}
	folder, err := dataFolder()
	if err != nil {
		if options.Database == "" {
			return options, problem.New(problem.Unavailable, "there is no data folder: %v", err).WithHint("name a database with --db or ENGINE_DB")
		}
		return options, nil
	}
	if options.Database == "" {
		options.Database = filepath.Join(folder, "costwright.db")
		if err := os.MkdirAll(folder, 0o700); err != nil {
			return options, problem.New(problem.Unavailable, "the data folder cannot be made: %v", err).WithHint("name a database with --db or ENGINE_DB")
		}
	}
	options.PluginDir = cmp.Or(options.PluginDir, filepath.Join(folder, "plugins"))
	options.KeyFile = cmp.Or(options.KeyFile, filepath.Join(folder, "checkpoint.key"))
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
