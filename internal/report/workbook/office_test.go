package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/internal/need"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sheets holds a workbook's values, unformatted, by sheet, row and column.
type sheets map[string][][]string

func read(data []byte) sheets {
	file := must(excelize.OpenReader(bytes.NewReader(data)))
	defer file.Close()
	all := sheets{}
	for _, name := range file.GetSheetList() {
		all[name] = must(file.GetRows(name, excelize.Options{RawCellValue: true}))
	}
	return all
}

func (s sheets) cell(sheet string, row, column int) string {
	if rows := s[sheet]; row < len(rows) && column < len(rows[row]) {
		return rows[row][column]
	}
	return ""
}

func (s sheets) status() string { return s.cell(summaryName, statusRow-1, 0) }

// beside is the cell in a column of the row with this name.
func (s sheets) beside(sheet, name string, column int) string {
	if row := s.rowOf(sheet, name); row >= 0 {
		return s.cell(sheet, row, column)
	}
	return "no such row"
}

func (s sheets) rowOf(sheet, name string) int {
	return slices.IndexFunc(s[sheet], func(row []string) bool { return len(row) > 0 && row[0] == name })
}

func unzip(data []byte) map[string][]byte {
	parts := map[string][]byte{}
	for _, entry := range must(zip.NewReader(bytes.NewReader(data), int64(len(data)))).File {
		parts[entry.Name] = must(io.ReadAll(must(entry.Open())))
	}
	return parts
}

// edits maps the names of rows to what a reader types in their Value cells: a number, a string, or nil to clear one.
type edits map[string]any

var cachedValue = regexp.MustCompile(`</f><v>[^<]*</v>`)

// typeInto makes the edits, and strips every formula of its value: whatever is read back has been recalculated.
func typeInto(t *testing.T, data []byte, changes edits) []byte {
	t.Helper()
	file := must(excelize.OpenReader(bytes.NewReader(data)))
	defer file.Close()
	parts := unzip(data)
	for name, part := range parts {
		if parts[name] = cachedValue.ReplaceAll(part, []byte("</f>")); bytes.Contains(parts[name], []byte("</f><v")) {
			t.Fatalf("%s still has cached values", name)
		}
	}
	made := 0
	for i, sheet := range file.GetSheetList() {
		if len(changes) == 0 || !slices.Contains([]string{"Inputs", "Parameters", "Indices", "Tables"}, sheet) {
			continue
		}
		values, part := sheets{sheet: must(file.GetRows(sheet, excelize.Options{RawCellValue: true}))}, fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)
		for name, value := range changes {
			row := values.rowOf(sheet, name)
			if row < 0 {
				continue
			}
			typed := "${1}/>"
			switch value := value.(type) {
			case string:
				typed = `${1} t="inlineStr"><is><t>` + value + `</t></is></c>`
			case float64:
				typed = "${1}><v>" + strconv.FormatFloat(value, 'g', -1, 64) + "</v></c>"
			}
			old := regexp.MustCompile(fmt.Sprintf(`(<c r="%s%d" s="\d+")><v>[^<]*</v></c>`, valueColumn, row+1))
			made += len(old.FindAll(parts[part], -1))
			parts[part] = old.ReplaceAll(parts[part], []byte(typed))
		}
	}
	if made != len(changes) {
		t.Fatalf("made %d of the edits %v", made, changes)
	}
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		must(must(writer.CreateHeader(&zip.FileHeader{Name: name})).Write(parts[name]))
	}
	must(0, writer.Close())
	return out.Bytes()
}

// office gathers workbooks for one run of LibreOffice, which is slow to start.
type office struct {
	t      *testing.T
	folder string
	args   []string
	then   []func()
}

func newOffice(t *testing.T) *office {
	program, folder := need.Tool(t, "soffice", "libreoffice"), t.TempDir()
	return &office{t: t, folder: folder, args: []string{
		program, "-env:UserInstallation=file://" + filepath.ToSlash(folder) + "/profile", "--headless", "--convert-to", "xlsx", "--outdir", filepath.Join(folder, "out"),
	}}
}

func (o *office) add(name string, data []byte, changes edits, check func(*testing.T, sheets)) {
	file := fmt.Sprintf("%d.xlsx", len(o.then))
	must(0, os.WriteFile(filepath.Join(o.folder, file), typeInto(o.t, data, changes), 0o600))
	o.args = append(o.args, filepath.Join(o.folder, file))
	o.then = append(o.then, func() {
		o.t.Run(name, func(t *testing.T) { check(t, read(must(os.ReadFile(filepath.Join(o.folder, "out", file))))) })
	})
}

func (o *office) recalculate() {
	if output, err := exec.CommandContext(o.t.Context(), o.args[0], o.args[1:]...).CombinedOutput(); err != nil {
		o.t.Fatalf("%v: %s", err, output)
	}
	for _, check := range o.then {
		check()
	}
}
