package cli

import (
	"fmt"
	"io"
	"log/slog"
	"math"
	"net/url"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/server"
)

const defaultListen = "127.0.0.1:8080"

// serveFlags is how a server is set up.
type serveFlags struct {
	listen, metricsListen, publicURL, tlsCert, tlsKey string
	limits                                            server.Limits
	workers                                           int
	drain, grace                                      time.Duration
	sso                                               access.SSOOptions
	groupRoles                                        []string
	logFormat                                         string
	logLevel                                          slog.Level
}

func (f *serveFlags) declare(flags *pflag.FlagSet) {
	f.limits = server.DefaultLimits()
	flags.SortFlags = false
	flags.StringVar(&f.listen, "listen", defaultListen, "the `address` to listen on; :8080 is every interface")
	flags.StringVar(&f.publicURL, "public-url", "", "the server's `URL` as browsers know it (default: from --listen)")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "a PEM `file` with the certificate and its chain")
	flags.StringVar(&f.tlsKey, "tls-key", "", "a PEM `file` with its key")
	flags.StringVar(&f.sso.Issuer, "oidc-issuer", "", "the OpenID Connect provider's `URL`")
	flags.StringVar(&f.sso.ClientID, "oidc-client-id", "", "this server's `id` there; its secret goes in ENGINE_OIDC_CLIENT_SECRET")
	flags.StringArrayVar(&f.groupRoles, "oidc-role", nil, "`GROUP=ROLE`; repeat it, or put ; between")
	flags.StringSliceVar(&f.sso.Scopes, "oidc-scopes", []string{"email", "profile"}, "the `scopes` to ask for beside openid")
	flags.StringVar(&f.sso.NameClaim, "oidc-name-claim", "email", "the `claim` that names a person")
	flags.StringVar(&f.sso.GroupsClaim, "oidc-groups-claim", "groups", "the `claim` that lists their groups")
	flags.IntVar(&f.workers, "workers", runtime.GOMAXPROCS(0), "how many parts of jobs to work on at a time; 0 leaves them to workers")
	flags.DurationVar(&f.limits.Timeout, "timeout", f.limits.Timeout, "the time limit of a request")
	flags.DurationVar(&f.limits.LongTimeout, "long-timeout", f.limits.LongTimeout, "that of a batch, simulation, impact run, replay or verification")
	flags.Var((*byteSize)(&f.limits.MaxBody), "max-body", "the largest request")
	flags.IntVar(&f.limits.Rate, "rate", f.limits.Rate, "requests a second for each person or address; 0 is no limit")
	flags.DurationVar(&f.drain, "drain", 0, "how long to go on serving, while not ready, once told to stop")
	flags.DurationVar(&f.grace, "grace", 20*time.Second, "how long requests in progress then have to finish")
	flags.StringVar(&f.metricsListen, "metrics-listen", "", "also serve the metrics, with no token, on this `address`")
	flags.StringVar(&f.logFormat, "log-format", "text", "text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "the least `level` to log: debug, info, warn or error")
}

// readEnvironment fills each of a command's own flags that was not given from ENGINE_ and its name.
func readEnvironment(command *cobra.Command) error {
	var problems problem.List
	command.LocalNonPersistentFlags().VisitAll(func(flag *pflag.Flag) {
		name := "ENGINE_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if text := os.Getenv(name); text != "" && !flag.Changed {
			if err := flag.Value.Set(text); err != nil {
				problems.Add(problem.New(problem.Invalid, "%s cannot be read: %v", name, err).WithHint("see --%s in `%s --help`", flag.Name, command.CommandPath()))
			}
		}
	})
	return problems.Err()
}

func (f *serveFlags) check() error {
	var problems problem.List
	refuse := func(wrong bool, message string) {
		if wrong {
			problems.Add(problem.New(problem.Invalid, "%s", message).WithHint("see `engine serve --help`"))
		}
	}
	refuse(f.listen == "", "--listen is empty")
	refuse((f.tlsCert == "") != (f.tlsKey == ""), "--tls-cert and --tls-key go together")
	refuse(f.limits.Timeout <= 0 || f.limits.LongTimeout <= 0, "--timeout and --long-timeout must be above 0")
	refuse(f.workers < 0 || f.limits.Rate < 0 || f.drain < 0 || f.grace < 0, "--workers, --rate, --drain and --grace cannot be below 0")
	refuse(f.logFormat != "text" && f.logFormat != "json", "--log-format is text or json")
	refuse(f.sso.Issuer == "" && (f.sso.ClientID != "" || len(f.groupRoles) > 0), "the other --oidc flags need --oidc-issuer")
	f.sso.ClientSecret, f.sso.Roles = os.Getenv("ENGINE_OIDC_CLIENT_SECRET"), map[string]access.Role{}
	for pair := range strings.FieldsFuncSeq(strings.Join(f.groupRoles, ";"), func(r rune) bool { return r == ';' }) {
		// A directory's name for a group has = and commas of its own.
		last := strings.LastIndex(pair, "=")
		group := strings.TrimSpace(pair[:max(last, 0)])
		role, err := access.ParseRole(pair[last+1:])
		refuse(group == "", fmt.Sprintf("--oidc-role %q is not GROUP=ROLE", pair))
		refuse(f.sso.Roles[group] != "" && f.sso.Roles[group] != role, fmt.Sprintf("--oidc-role gives the group %q two roles", group))
		if group != "" {
			problems.Add(err)
			f.sso.Roles[group] = role
		}
	}
	return problems.Err()
}

func (f *serveFlags) logger(w io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: f.logLevel}
	if f.logFormat == "json" {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}

// parsePublicURL takes no path, because the pages link from the root.
func parsePublicURL(text string) (*url.URL, error) {
	text = strings.TrimRight(strings.TrimSpace(text), "/")
	address, err := url.Parse(text)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" || !strings.EqualFold(text, address.Scheme+"://"+address.Host) {
		return nil, problem.New(problem.Invalid, "the server's public address cannot be used").WithHint("write it as https://costs.example.com, with no path")
	}
	return address, nil
}

// byteSize is a flag such as 64MiB.
type byteSize int64

func (b *byteSize) String() string { return strings.ReplaceAll(humanize.IBytes(uint64(*b)), " ", "") }
func (*byteSize) Type() string     { return "size" }

func (b *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return fmt.Errorf("%q is not a size such as 64MiB", text)
	}
	*b = byteSize(size)
	return nil
}
