package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/costwright/costwright/engine/problem"
)

// workbook reads an xlsx file's parts itself. excelize's row iterator gives neither a cell's format nor its type, so a
// percentage, a date and an uncalculated formula would all pass for numbers; and it ends quietly at damaged XML.
type workbook struct {
	ctx   context.Context
	file  string
	parts map[string]*zip.File

	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		// OnLoad is set by programs that cannot calculate, some of which save 0 as each formula's value.
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`

	formats []format
	// shared holds the shared strings end to end, and sharedEnds where each stops.
	shared     strings.Builder
	sharedEnds []uint32
}

type relationships struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

func openWorkbook(ctx context.Context, file string, source Source, options Options) (*Reader, error) {
	w := &workbook{ctx: ctx, file: file, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(source, source.Size())
	if err != nil {
		return nil, w.damaged(err)
	}
	// archive/zip fails a part that is longer than it says.
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, MaxBytes+1); size > MaxBytes {
			return nil, tooLarge(file)
		}
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	main, err := w.related("")
	if err != nil || !strings.HasSuffix(main["officeDocument"], ".xml") {
		return nil, problem.New(problem.Encoding, "this is an archive, but not an xlsx workbook").
			At(problem.Place{File: file}).WithHint("save it as .xlsx, or as CSV")
	}
	related, err := w.related(main["officeDocument"])
	if err == nil {
		err = errors.Join(w.decode(main["officeDocument"], w), w.readFormats(related["styles"]), w.readShared(related["sharedStrings"]))
	}
	if err != nil {
		return nil, w.damaged(err)
	}
	return w.chooseSheet(related, options)
}

func (w *workbook) damaged(err error) error {
	if _, ours := errors.AsType[*problem.Problem](err); ours || w.ctx.Err() != nil {
		return err
	}
	return problem.New(problem.Syntax, "the workbook is damaged: %s", problem.Shorten(err.Error())).
		At(problem.Place{File: w.file}).WithHint("open it in a spreadsheet and save it again")
}

func (w *workbook) open(name string) (io.Reader, error) {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return nil, errors.New("it lacks the part " + name)
	}
	return part.Open()
}

// decode reads a part that describes the workbook. Those are small, unless they are made to exhaust memory.
func (w *workbook) decode(name string, into any) error {
	const largest = 32 << 20
	part, err := w.open(name)
	if err != nil {
		return err
	}
	return xml.NewDecoder(io.LimitReader(part, largest)).Decode(into)
}

// related finds the parts that a part refers to, both by id and by the last word of their type.
func (w *workbook) related(name string) (map[string]string, error) {
	folder, base := path.Split(name)
	var list relationships
	if err := w.decode(folder+"_rels/"+base+".rels", &list); err != nil {
		return nil, err
	}
	related := map[string]string{}
	for _, one := range list.All {
		target, absolute := strings.CutPrefix(one.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		related["#"+one.ID], related[path.Base(one.Type)] = target, target
	}
	return related, nil
}

func (w *workbook) chooseSheet(related map[string]string, options Options) (*Reader, error) {
	var best *Reader
	var names []string
	for _, sheet := range w.Sheets {
		names = append(names, sheet.Name)
		hidden := sheet.State != "" && sheet.State != "visible"
		if options.Sheet == "" && hidden || options.Sheet != "" && !strings.EqualFold(options.Sheet, sheet.Name) {
			continue
		}
		r, err := w.openSheet(sheet.Name, related["#"+sheet.ID], options)
		switch {
		case err != nil:
			return nil, w.damaged(err)
		case best != nil && best.Found && r.Found:
			return nil, problem.New(problem.Invalid, "the sheets %q and %q could each be the table", best.Sheet, r.Sheet).
				At(problem.Place{File: w.file}).WithHint("hide all but one of them; a batch also takes --sheet")
		case best == nil || r.beats(best):
			best = r
		}
	}
	switch {
	case best == nil && options.Sheet != "":
		return nil, problem.Unknown("sheet", options.Sheet, names).At(problem.Place{File: w.file})
	case best == nil || best.Header.width() == 0:
		return nil, empty(w.file)
	}
	return best, nil
}

func (w *workbook) openSheet(name, partName string, options Options) (*Reader, error) {
	part, err := w.open(partName)
	if err != nil {
		return nil, err
	}
	r := &Reader{File: w.file, Sheet: name, rows: &sheetRows{workbook: w, xml: xml.NewDecoder(part)}}
	if err := r.findHeader(options.IsHeader); err != nil || !r.Found {
		return r, err
	}
	if surelyLonger, err := w.hasMoreRows(partName, MaxRows+r.Header.Number); err != nil || !surelyLonger {
		return r, err
	}
	return nil, tooManyRows(w.file)
}

// hasMoreRows counts the rows that end in a value, which takes a small part of the time that parsing them would.
func (w *workbook) hasMoreRows(name string, most int) (bool, error) {
	rowEnd := []byte("</v></c></row>")
	if w.parts[strings.ToLower(name)].UncompressedSize64 < uint64(most*len(rowEnd)) {
		return false, nil
	}
	part, err := w.open(name)
	block, kept := make([]byte, 1<<20), 0
	for count := 0; err == nil; err = errors.Join(err, w.ctx.Err()) {
		var n int
		n, err = io.ReadFull(part, block[kept:])
		if count += bytes.Count(block[:kept+n], rowEnd); count > most {
			return true, nil
		}
		kept = copy(block, block[len(block)-len(rowEnd)+1:])
	}
	// Damage is for the parser to report, with its row.
	return false, w.ctx.Err()
}

func (w *workbook) readShared(name string) error {
	if name == "" {
		return nil
	}
	part, err := w.open(name)
	if err != nil {
		return err
	}
	for decoder := xml.NewDecoder(part); w.ctx.Err() == nil; {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			var text string
			text, err = richText(decoder, "si")
			w.shared.WriteString(text)
			w.sharedEnds = append(w.sharedEnds, uint32(w.shared.Len()))
		}
		if err != nil {
			return err
		}
	}
	return w.ctx.Err()
}
