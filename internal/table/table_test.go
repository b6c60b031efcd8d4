package table_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
	"github.com/costwright/costwright/internal/table"
)

func isFeed(cell table.Cell) bool {
	name, _ := table.SplitHeading(cell.Text)
	return table.Fold(name) == "feed"
}

// feeds reads the column feed, and gives each row's value or the message that refuses it.
func feeds(data []byte, sheet, decimal string) ([]string, error) {
	r, err := table.Open(context.Background(), "t", bytes.NewReader(data), table.Options{
		Sheet: sheet, IsHeader: func(cells []table.Cell) bool { return slices.ContainsFunc(cells, isFeed) },
	})
	if err != nil {
		return nil, err
	}
	if !r.Found {
		return nil, problem.New(problem.Missing, "no header")
	}
	column := slices.IndexFunc(r.Header.Cells, isFeed)
	_, unit := table.SplitHeading(r.Headings()[column])
	numbers, err := r.Numbers(decimal)
	if err != nil {
		return nil, err
	}
	var rows []table.Row
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
		numbers.Observe(row.Cells[column])
	}
	var values []string
	for _, row := range rows {
		var q quantity.Quantity
		text, err := numbers.Value(row.Cells[column], unit)
		if err == nil {
			q, err = quantity.Parse(text)
		}
		if row.Fault != nil {
			err = row.Fault
		}
		if text = q.String(); err != nil {
			text = fmt.Sprintf("row %d: %s", row.Number, problem.From(err)[0].Message)
		}
		values = append(values, text)
	}
	return values, nil
}

func expect(t *testing.T, name string, data []byte, sheet, decimal, want string) {
	t.Helper()
	values, err := feeds(data, sheet, decimal)
	got := strings.Join(values, " | ")
	if err != nil && strings.HasPrefix(want, "!") && strings.Contains(err.Error(), want[1:]) {
		return
	}
	if got != want || err != nil {
		t.Errorf("%s:\n got %s (%v)\nwant %s", name, got, err, want)
	}
}

const (
	cleanText   = "label,feed [m³/h]\nà,1.5\nb,1200\n"
	cleanValues = "1.5 m³/h | 1200 m³/h"
)

var texts = map[string][2]string{
	"clean":                 {cleanText, cleanValues},
	"byte-order mark":       {"\ufefffeed [m³/h]\r\n1.5\r\n1200\r\n\x1a", cleanValues},
	"lone CR":               {strings.ReplaceAll(cleanText, "\n", "\r"), cleanValues},
	"German":                {"label;feed [m³/h]\na, b;1,5\nb;1.200\n", cleanValues},
	"French":                {"label;feed [m³/h]\na;1,5\nb;1\u202f200,00\n", cleanValues},
	"American":              {"label,feed [m³/h]\na,1.5\nb,\"1,200\"\n", cleanValues},
	"tabs":                  {"label\t Feed (m³/h) \n12\" pipe\t1.5\n\"two\nlines\"\t1.2E3", cleanValues},
	"stated separator":      {"sep=:\r\nlabel:feed [m³/h]\na:1.5\nb:1200\n", cleanValues},
	"title, blank rows":     {"Sweep; first try,,\n\n,label,feed [m³/h],\n,,\n,a,1.5,\n\n,b,1200\n,,\n", cleanValues},
	"one column":            {"feed [m³/h]\n1,5\n1200\n", cleanValues},
	"own unit":              {"feed [%]\n7\n8%\n2 MGD\n", "7 % | 8 % | 2 MGD"},
	"bare percent sign":     {"feed %\n7\n", "7 %"},
	"reciprocal unit":       {"feed [1/year]\n7\n", "7 1/year"},
	"three decimals":        {"a,feed\nx,1.125\n", "1.125"},
	"comma by evidence":     {"a;feed\nx;1,125\nx;0,5\nx;1.000.000\nx;1,250E+03", "1.125 | 0.5 | 1000000 | 1250"},
	"no evidence":           {"a;feed\n0,5;1.200\n", "row 2: 1.200 could be 1200 or 1.2"},
	"mixed evidence":        {"a;feed\nx;0,5\nx;0.5\nx;1,250\n", "0.5 | 0.5 | row 4: 1,250 could be 1250 or 1.25"},
	"typed with a unit":     {"a;feed\nx;0,5\nx;1.125 kW\n", "0.5 | row 3: 1.125 could be 1125 or 1.125"},
	"typed evidence":        {"a\tfeed\nx\t0.5 kW\nx\t1,125\n", "0.5 kW | row 3: 1,125 could be 1125 or 1.125"},
	"against the separator": {"a;feed\nx;0.5\nx;1,125\n", "0.5 | row 3: 1,125 could be 1125 or 1.125"},
	"unquoted thousands":    {"a,feed\nx,1,200\n", `row 2: "200" stands past the header's last column`},
	"shifted into blank":    {"feed,note\n1,200,\n", "row 2: the row has more commas than the header, so one may be inside a number"},
	"short row":             {"a,feed\nx\n", "row 2: there is no value"},
	"unclosed quote":        {"a,feed\n\"x,1\ny,2\n", "!t:2:1: a quote opens here and is not closed"},
	"two stray quotes":      {"a,feed\n\"x,1\n\"y,2\n", "!t:2:1: a quote opens here and closes in the middle"},
	"empty":                 {"\n \n", "!the table is empty"},
	"binary":                {"\x89PNG\x00\x00", "!neither an xlsx workbook nor text"},
	"old workbook":          {"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "!old .xls workbook"},
}

func TestTextIsReadAsSavedOrRefusedByName(t *testing.T) {
	for name, c := range texts {
		expect(t, name, []byte(c[0]), "", "", c[1])
	}
	expect(t, "stated comma", []byte("a;feed\nx;1.200\nx;1,200\nx;0.5"), "", "comma",
		`1200 | 1.2 | row 4: "0.5" does not have the decimal mark that was named for the table`)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(cleanText)
	expect(t, "UTF-16", []byte(utf16), "", "", cleanValues)
	late, _ := charmap.Windows1252.NewEncoder().String("feed" + strings.Repeat("\n", 2<<20) + "3 m³/h")
	expect(t, "Windows-1252 in the last row", []byte(late), "", "", "3 m³/h")
	for shift := range 3 {
		expect(t, "UTF-8 across blocks", []byte("feed"+strings.Repeat("\n", 1<<20-9+shift)+"3 m³/h"), "", "", "3 m³/h")
	}
}

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func saved(t testing.TB, book *excelize.File) []byte {
	t.Helper()
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func sampleBook(t testing.TB) *excelize.File {
	book := excelize.NewFile()
	_, err := book.NewSheet("Runs")
	must(t, err, book.SetCellStr("Sheet1", "A1", "Notes"), book.SetCellStr("Runs", "A1", "Title"), book.SetCellStr("Runs", "B3", "feed [%]"))
	for i, cell := range []struct {
		value  any
		format string
	}{{0.07, "0%"}, {1.23456, "0.0"}, {1234, "#,##0"}, {7, `0"%"`}, {45296, "d-mmm"}, {"1.125", "@"}, {2, `[Red]0 "days"`}} {
		at := fmt.Sprintf("B%d", i+5)
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &cell.format})
		must(t, err, book.SetCellValue("Runs", at, cell.value), book.SetCellStyle("Runs", at, at, style))
	}
	must(t, book.SetCellFormula("Runs", "B12", "B5*2"))
	return book
}

func TestWorkbookCellsKeepTheirMeaning(t *testing.T) {
	const want = "7 % | 1.23456 % | 1234 % | 7 % | row 9: the cell holds the date or time 2024-01-05 | 1.125 % | 2 % | " +
		"row 12: the formula =B5*2 was saved without its value"
	book := sampleBook(t)
	data := saved(t, book)
	expect(t, "one table", data, "", "", want)
	expect(t, "cut short", data[:len(data)/2], "", "", "!the workbook is damaged")
	expect(t, "unknown sheet", data, "Run", "", `!did you mean "Runs"`)
	must(t, book.SetCellStr("Sheet1", "A2", "feed"))
	expect(t, "two tables", saved(t, book), "", "", `!"Sheet1" and "Runs" could each be the table`)
	expect(t, "named sheet", saved(t, book), "runs", "", want)
}

// rawBook is a workbook whose one sheet has a header and then this XML.
func rawBook(t testing.TB, settings, rows string, more ...zip.FileHeader) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"_rels/.rels":         `<R><Relationship Id="a" Type="x/officeDocument" Target="/xl/b.xml"/></R>`,
		"xl/_rels/b.xml.rels": `<R><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></R>`,
		"xl/b.xml":            `<workbook><sheets><sheet name="S" id="a"/></sheets>` + settings + `</workbook>`,
		"xl/s.xml":            `<worksheet><sheetData><row><c t="inlineStr"><is><r><t>fe</t></r><r><t>ed</t></r></is></c></row>` + rows,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = io.WriteString(part, content)
		must(t, err)
	}
	for _, header := range more {
		_, err := archive.CreateRaw(&header)
		must(t, err)
	}
	must(t, archive.Close())
	return data.Bytes()
}

const sheetEnd = "</sheetData></worksheet>"

func TestFormulasCountOnlyWithTheirValue(t *testing.T) {
	const rows = `<row><c><f>1+1</f><v>2</v></c></row><row><c><f>A1</f><v>0</v></c></row><row><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row>`
	const failed = " | row 4: the cell holds the error #DIV/0!"
	expect(t, "calculated", rawBook(t, "", rows+sheetEnd), "", "", "2 | 0"+failed)
	expect(t, "zero for a value", rawBook(t, `<calcPr fullCalcOnLoad="1"/>`, rows+sheetEnd), "", "",
		"2 | row 3: the formula =A1 was saved without its value"+failed)
	expect(t, "no end", rawBook(t, "", rows), "", "", "!the workbook is damaged")
	expect(t, "altered", bytes.Replace(rawBook(t, "", rows+sheetEnd), []byte("<v>2"), []byte("<v>3"), 1), "", "", "!checksum")
}

func TestLimitsAreRefusedByName(t *testing.T) {
	r, err := table.Open(t.Context(), "t", strings.NewReader("feed\n"+strings.Repeat("1\n", table.MaxRows+1)),
		table.Options{IsHeader: func([]table.Cell) bool { return true }})
	rows := -1
	for ; err == nil; rows++ {
		_, err = r.Next()
	}
	if rows != table.MaxRows || !strings.Contains(err.Error(), "limit of 1,000,000 rows") {
		t.Errorf("%d rows were read before: %v", rows, err)
	}
	long := rawBook(t, "", strings.Repeat("<row><c><v>1</v></c></row>", table.MaxRows+2)+sheetEnd)
	expect(t, "rows of a workbook", long, "", "", "!limit of 1,000,000 rows")
	expect(t, "unpacked size", rawBook(t, "", sheetEnd, zip.FileHeader{Name: "x", UncompressedSize64: table.MaxBytes}), "", "", "!limit of 1 GB")
	expect(t, "one row", []byte("feed\n"+strings.Repeat("x", 200_000)), "", "", "!t:2: the row is past the limit")
}

func FuzzRead(f *testing.F) {
	for _, c := range texts {
		f.Add([]byte(c[0]))
	}
	f.Add(saved(f, sampleBook(f)))
	f.Add([]byte(`<row r="3"><c r="A3" t="s"><v>0</v></c><c s="9"><f>1</f></c></row>` + sheetEnd))
	f.Fuzz(func(t *testing.T, data []byte) {
		// A checksum stops nearly every change to a workbook, so the data is tried as a sheet's XML as well.
		for _, file := range [][]byte{data, rawBook(t, "", string(data))} {
			if _, err := feeds(file, "", ""); err != nil && !problem.IsRefusal(err) {
				t.Errorf("not a refusal: %v", err)
			}
		}
	})
}
