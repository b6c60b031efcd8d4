package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/access"
	"github.com/costwright/costwright/internal/report"
)

func init() {
	register("", group("token", "Give people and programs access to a server", `  engine token create --name estimator@example.com --role estimator
  engine token list`))
	register("token", createTokenCommand, linkCommand, listTokensCommand, revokeTokenCommand)
}

type doorkeeper interface {
	CreateToken(context.Context, access.TokenRequest) (*access.Issued, error)
	CreateLink(context.Context, access.TokenRequest) (*access.Issued, error)
	Tokens(context.Context, access.TokensRequest) (*access.TokenPage, error)
	Revoke(context.Context, access.RevokeRequest) (*access.Revoked, error)
}

func holderFlags(command *cobra.Command, lifetime string) *access.TokenRequest {
	var request access.TokenRequest
	flags := command.Flags()
	flags.StringVar(&request.Name, "name", "", "who will hold it, as the log will name them; use the address that they sign in with")
	flags.StringVar((*string)(&request.Role), "role", "", "viewer, estimator, editor, approver or admin")
	flags.StringVar(&request.Lifetime, "lifetime", "", "how long it is good for, such as 7d or 12h (default "+lifetime+")")
	flags.StringVar(&request.Label, "label", "", "what it is for")
	return &request
}

// showSecret makes a new file for its owner's eyes alone.
func (a *app) showSecret(out *output, value any, secret string) error {
	if out.path != "" && out.path != "-" {
		if file, err := os.OpenFile(out.path, os.O_CREATE|os.O_EXCL, 0o600); err == nil {
			file.Close()
		}
	}
	return a.show(out, value, printed(secret+"\n"))
}

func createTokenCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "create --name NAME --role ROLE", Short: "Make a token, and print it",
		Long:    "Make a token, and print nothing else. It cannot be shown again. Tokens with one name are one person.",
		Example: "  engine token create --name estimator@example.com --role estimator --lifetime 30d", Args: cobra.NoArgs,
	}
	request, out := holderFlags(command, "90d"), outputFlags(command, "text", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		b, err := backend[doorkeeper](a, command)
		if err != nil {
			return err
		}
		issued, err := b.CreateToken(command.Context(), *request)
		if err != nil {
			return err
		}
		return a.showSecret(out, issued, issued.Secret)
	}
	return command
}

func linkCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "link --name NAME --role ROLE", Short: "Make a link that signs one browser in, once",
		Example: "  engine token link --name approver@example.com --role approver --public-url https://costs.example.com", Args: cobra.NoArgs,
	}
	request, out := holderFlags(command, "1d"), outputFlags(command, "text", "json")
	public := command.Flags().String("public-url", "", "the server's address (ENGINE_PUBLIC_URL; default: --server, or http://"+defaultListen+")")
	command.RunE = func(command *cobra.Command, _ []string) error {
		b, err := backend[doorkeeper](a, command)
		if err != nil {
			return err
		}
		server, err := parsePublicURL(cmp.Or(*public, os.Getenv("ENGINE_PUBLIC_URL"), a.settings.serverURL(), "http://"+defaultListen))
		if err != nil {
			return err
		}
		issued, err := b.CreateLink(command.Context(), *request)
		if err != nil {
			return err
		}
		link := struct {
			access.Credential
			URL string `json:"url"`
		}{issued.Credential, access.LinkURL(server, issued.Secret)}
		return a.showSecret(out, link, link.URL)
	}
	return command
}

func listTokensCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "list", Short: "List the tokens, links and browser sessions",
		Example: "  engine token list --name estimator@example.com --all", Args: cobra.NoArgs,
	}
	var request access.TokensRequest
	command.Flags().StringVar(&request.Name, "name", "", "only this person's")
	command.Flags().BoolVar(&request.All, "all", false, "include those that have expired or ended")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, _ []string) error {
		b, err := backend[doorkeeper](a, command)
		if err != nil {
			return err
		}
		all := access.TokenPage{Credentials: []access.Credential{}}
		for more := true; more; more = request.Before != "" {
			page, err := b.Tokens(command.Context(), request)
			if err != nil {
				return err
			}
			all.Credentials, request.Before = append(all.Credentials, page.Credentials...), page.Next
		}
		if len(all.Credentials) == 0 {
			return a.show(out, all, printed("There are none. `engine token create --name NAME --role ROLE` makes one.\n"))
		}
		return a.show(out, all, printed(credentialGrid(all.Credentials)))
	}
	return command
}

func credentialGrid(credentials []access.Credential) *report.Grid {
	grid := &report.Grid{Align: "lllllll"}
	grid.Header("ID", "Kind", "Name", "Role", "State (UTC)", "Made by", "Label")
	for _, c := range credentials {
		state := "good until " + auditTime(c.Expires)
		if !c.Ended.IsZero() {
			state = "ended " + auditTime(c.Ended)
		} else if time.Now().After(c.Expires) {
			state = "expired " + auditTime(c.Expires)
		}
		grid.Row(c.ID, c.Kind, c.Name, string(c.Role), state, c.CreatedBy, c.Label)
	}
	return grid
}

func revokeTokenCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "revoke (ID | --name NAME)", Short: "End a token, link or session, or all of one person's",
		Example: "  engine token revoke k3v9x2m7q4t8b6nd\n  engine token revoke --name estimator@example.com", Args: cobra.MaximumNArgs(1),
	}
	var request access.RevokeRequest
	command.Flags().StringVar(&request.Name, "name", "", "end everything that this person holds")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		if len(args) > 0 {
			request.ID = args[0]
		}
		b, err := backend[doorkeeper](a, command)
		if err != nil {
			return err
		}
		revoked, err := b.Revoke(command.Context(), request)
		if err != nil {
			return err
		}
		return a.show(out, revoked, printed(fmt.Sprint("Revoked:\n", credentialGrid(revoked.Credentials))))
	}
	return command
}
