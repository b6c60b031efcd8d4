package cli

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/internal/service"
)

func init() { register("catalog", catalogExportCommand) }

type catalogExporter interface {
	ExportCatalog(context.Context, service.ExportCatalogRequest) (*service.ExportedCatalog, error)
}

// exportMark heads each file that an export writes, so that a later one can tell which are its own to remove.
// It names the file, since people start a new entry from a copy.
func exportMark(file catalog.File) string { return "# Exported by Costwright as " + file.Name }

func catalogExportCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use: "export DIR", Short: "Write a revision as files, which publish to the same digest",
		Long: `Write a revision as files, which publish to the same digest.
In a folder that holds an earlier export, it rewrites the files whose entries differ, and removes those of removed entries.`,
		Example: "  engine catalog export catalog/ --revision fy2026", Args: cobra.ExactArgs(1),
	}
	var request service.ExportCatalogRequest
	atFlags(command, &request.At)
	out := outputFlags(command, "table", "json")
	command.RunE = func(command *cobra.Command, args []string) error {
		exported, err := callCatalog(a, command, request, catalogExporter.ExportCatalog)
		if err != nil {
			return err
		}
		folder := &exportedFolder{Revision: exported.Revision, Digest: exported.Digest, Files: len(exported.Files), Written: []string{}}
		if err := a.exportTo(args[0], exported.Files, folder); err != nil {
			return err
		}
		if len(folder.Others) > 0 {
			a.say("These are not part of the export, and were left alone: %s", someOf(folder.Others))
		}
		return a.show(out, folder, printed(fmt.Sprintf("Exported %s to %s: %d files, of which %d written; %d removed.\nDigest %s\n",
			stateName(folder.Revision, request.Proposal), problem.Printable(args[0]), folder.Files, len(folder.Written), len(folder.Removed), folder.Digest)))
	}
	return command
}

type exportedFolder struct {
	Revision int64    `json:"revision"`
	Digest   string   `json:"digest"`
	Files    int      `json:"files"`
	Written  []string `json:"written"`
	Removed  []string `json:"removed,omitempty"`
	Others   []string `json:"others,omitempty"`
}

func (a *app) exportTo(dir string, files []catalog.File, done *exportedFolder) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fileProblem("write", dir, err)
	}
	existing, err := catalog.Files(os.DirFS(dir), ".")
	if err != nil {
		return fileProblem("read", dir, err)
	}
	for _, file := range files {
		if !filepath.IsLocal(file.Name) {
			return problem.New(problem.Invalid, "the export names a file outside its folder, %q", problem.Shorten(file.Name))
		}
		if i := slices.IndexFunc(existing, func(f catalog.File) bool { return f.Name == file.Name }); i >= 0 {
			old := existing[i]
			// A file that says the same keeps its comments and layout.
			if existing = slices.Delete(existing, i, i+1); sameEntries(old, file) {
				continue
			}
		}
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return fileProblem("write", path, err)
		}
		if err := a.write(path, printed(exportMark(file)+"\n"+string(file.Data))); err != nil {
			return err
		}
		done.Written = append(done.Written, file.Name)
	}
	for _, file := range existing {
		path := filepath.Join(dir, filepath.FromSlash(file.Name))
		if !bytes.HasPrefix(file.Data, []byte(exportMark(file))) {
			done.Others = append(done.Others, file.Name)
			continue
		}
		if err := os.Remove(path); err != nil {
			return fileProblem("remove", path, err)
		}
		done.Removed = append(done.Removed, file.Name)
	}
	return nil
}

func sameEntries(a, b catalog.File) bool {
	digest := func(file catalog.File) string {
		entries, err := catalog.ReadFile(file.Name, file.Data)
		if err != nil {
			return ""
		}
		return catalog.NewSnapshot(nil, nil).With(entries...).Manifest().Digest()
	}
	return digest(a) == digest(b)
}
