package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/internal/service"
)

func init() {
	register("", group("catalog", "Check, publish and review the cost catalog", `  engine catalog check methods/
  engine catalog publish methods/ -m "Add the 2024 vendor curves"`))
}

// reasonFlag declares the -m that every change to the catalog needs.
func reasonFlag(command *cobra.Command, reason *string) {
	command.Flags().StringVarP(reason, "message", "m", "", "why, for the catalog's history")
}

func (a *app) showPublished(out *output, published *service.Published) error {
	if published.ID == "" {
		return a.show(out, published, printed(fmt.Sprintf("Nothing changed; the catalog stays at revision %d.\n", published.Revision)))
	}
	return a.show(out, published, printed(fmt.Sprintf("Published revision %d: %s\nAudit record %s\n",
		published.Revision, someOf(published.Changed), published.ID)))
}

// someOf lists keys, or the first few of many.
func someOf(keys []string) string {
	const most = 8
	if len(keys) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(keys[:most-1], ", "), len(keys)-most+1)
	}
	return strings.Join(keys, ", ")
}
