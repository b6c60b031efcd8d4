package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/reference"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("", methodsCommand) }

type methodLibrary interface {
	SearchMethods(context.Context, service.SearchMethodsRequest) (*reference.Found, error)
	DescribeMethod(context.Context, service.DescribeMethodRequest) (*reference.Method, error)
}

func methodsCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "methods [NAME | WORD...]", Short: "List or search the costing methods, or describe one",
		Long: "List the costing methods. A method's name describes it in full; any other words are searched for.",
		Example: `  engine methods
  engine methods membrane
  engine methods zo.chemical_addition --variant alum`,
	}
	var request service.DescribeMethodRequest
	atFlags(command, &request.At)
	command.Flags().StringVar(&request.Variant, "variant", "", "describe this variant alone")
	search := command.Flags().Bool("search", false, "search, even for a word that is a method's name")
	command.MarkFlagsMutuallyExclusive("search", "variant")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		b, err := backend[methodLibrary](a, command)
		if err != nil {
			return err
		}
		request.Name = strings.TrimSpace(strings.Join(args, " "))
		found, err := b.SearchMethods(command.Context(), service.SearchMethodsRequest{Query: request.Name, At: request.At})
		if err != nil {
			return err
		}
		named := slices.ContainsFunc(found.Methods, func(m reference.Summary) bool { return m.Name == request.Name })
		switch {
		case len(found.Methods) == 0:
			return noMethod(request.Name, found.Suggestion)
		case request.Variant == "" && (*search || !named):
			return a.show(out, found, printed(found.Text()))
		}
		method, err := b.DescribeMethod(command.Context(), request)
		if err != nil {
			return err
		}
		return a.show(out, method, printed(method.Text()+seeAlso(found, method.Name)))
	}
	return command
}

func noMethod(query, suggestion string) error {
	p := problem.New(problem.UnknownName, "no method matches %q", problem.Shorten(query))
	if suggestion == "" {
		return p.WithHint("try fewer words, or list them all with `engine methods`")
	}
	return p.WithHint("did you mean %q?", suggestion)
}

// seeAlso names the other methods whose names hold this one.
func seeAlso(found *reference.Found, name string) string {
	var others []string
	for _, m := range found.Methods {
		if m.Name != name && strings.Contains(m.Name, name) {
			others = append(others, m.Name)
		}
	}
	if len(others) == 0 {
		return ""
	}
	return "\nSee also " + someOf(others) + ".\n"
}
