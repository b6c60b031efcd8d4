package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", importWaterTAPCommand) }

type waterTAPImporter interface {
	ImportWaterTAP(context.Context, service.ImportWaterTAPRequest) (*service.ImportedWaterTAP, error)
}

func importWaterTAPCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "import-watertap PATH... -m WHY", Short: "Bring in WaterTAP unit files and case studies",
		Long: `Bring in WaterTAP unit files and case studies, or folders of them.
A known technology gets new values and variants, a new power-law technology becomes a method, and a case study becomes
a basis with its prices. The report lists each value that changes, and each entry that was not used.`,
		Example: `  engine catalog import-watertap database/ --dry-run
  engine catalog import-watertap nanofiltration.yaml site_a.yaml -m "2024 bids"
  engine catalog import-watertap database/ --output-dir review/`,
		Args: cobra.MinimumNArgs(1),
	}
	var request service.ImportWaterTAPRequest
	changeFlags(command, &request.Reason, &request.Terms)
	folder := command.Flags().String("output-dir", "", "write the changed entries to this folder as catalog files, and publish nothing")
	command.MarkFlagsMutuallyExclusive("output-dir", "propose")
	command.MarkFlagsMutuallyExclusive("output-dir", "dry-run")
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, paths []string) (err error) {
		if request.Files, err = a.readFiles(paths); err != nil {
			return err
		}
		for _, file := range request.Files {
			if err := out.checkNotInput(file.Name); err != nil {
				return err
			}
		}
		request.DryRun = request.DryRun || command.Flags().Changed("output-dir")
		imported, err := callCatalog(a, command, request, waterTAPImporter.ImportWaterTAP)
		if err != nil {
			return err
		}
		if command.Flags().Changed("output-dir") {
			if err := a.writeNewFiles(*folder, imported.CatalogFiles); err != nil {
				return err
			}
		}
		imported.CatalogFiles = nil
		return a.show(out, imported, func(w io.Writer) error { return writeImport(w, imported) })
	}
	return command
}

func writeImport(w io.Writer, imported *service.ImportedWaterTAP) error {
	for _, file := range imported.Files {
		file.Write(w)
	}
	fmt.Fprintln(w)
	// The reports have given the differences, by variant.
	outcome := imported.Published
	outcome.Differences = nil
	writePublished(w, &outcome)
	return nil
}

// writeNewFiles overwrites nothing, since the files of an earlier import may have been edited.
func (a *app) writeNewFiles(folder string, files []catalog.File) error {
	for _, file := range files {
		path := filepath.Join(folder, filepath.Base(file.Name))
		if _, err := os.Lstat(path); err == nil {
			return problem.New(problem.Conflict, "%s exists already", path).WithHint("remove it, or choose another folder")
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fileProblem("write", folder, err)
	}
	for _, file := range files {
		path := filepath.Join(folder, filepath.Base(file.Name))
		if err := a.write(path, printed(string(file.Data))); err != nil {
			return err
		}
		a.say("Wrote %s", path)
	}
	return nil
}
