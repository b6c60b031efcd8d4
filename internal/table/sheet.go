package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// sheetRows streams a worksheet's XML.
type sheetRows struct {
	*workbook
	xml    *xml.Decoder
	number int
	// begun and ended say how far the rows have been read.
	begun, ended bool
}

func (s *sheetRows) next() (Row, error) {
	for !s.ended {
		token, err := s.xml.RawToken()
		if errors.Is(err, io.EOF) && !s.begun {
			break // a sheet that holds a chart
		}
		if err != nil {
			return Row{}, s.damaged(cutShort(err))
		}
		switch token := token.(type) {
		case xml.StartElement:
			if s.begun = s.begun || token.Name.Local == "sheetData"; token.Name.Local == "row" {
				row, err := s.row(token)
				if err != nil {
					return Row{}, s.damaged(cutShort(err))
				}
				return row, s.ctx.Err()
			}
		case xml.EndElement:
			s.ended = token.Name.Local == "sheetData"
		}
	}
	// The checksum is tested at the part's end.
	for {
		if _, err := s.xml.RawToken(); errors.Is(err, io.EOF) {
			return Row{}, io.EOF
		} else if err != nil {
			return Row{}, s.damaged(err)
		}
	}
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *sheetRows) row(start xml.StartElement) (Row, error) {
	s.number++
	if stated, err := strconv.Atoi(attribute(start, "r")); err == nil {
		s.number = stated
	}
	row, column, size := Row{Number: s.number}, 0, 0
	for {
		token, err := s.xml.RawToken()
		if err != nil {
			return row, err
		}
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "row" {
			return row, nil
		}
		element, ok := token.(xml.StartElement)
		if !ok || element.Name.Local != "c" {
			continue
		}
		if column = columnOf(attribute(element, "r"), column+1); column <= len(row.Cells) {
			return row, fmt.Errorf("the cells of row %d are out of order", s.number)
		}
		cell, err := s.cell(element)
		if err != nil {
			return row, err
		}
		if size += len(cell.Text); size > maxRowBytes || column > maxColumns {
			return row, rowTooLong(s.file, s.number)
		}
		if cell != (Cell{}) {
			row.Cells = append(append(row.Cells, make([]Cell, column-1-len(row.Cells))...), cell)
		}
	}
}

// columnOf reads the letters of a reference such as AB12.
func columnOf(reference string, otherwise int) int {
	column := 0
	for i := 0; i < len(reference) && 'A' <= reference[i] && reference[i] <= 'Z' && column <= maxColumns; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	if column == 0 {
		return otherwise
	}
	return column
}

func (s *sheetRows) cell(start xml.StartElement) (Cell, error) {
	var value, formula, inside string
	var hasValue, hasFormula bool
	for {
		token, err := s.xml.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			inside = token.Name.Local
			hasValue, hasFormula = hasValue || inside == "v" || inside == "is", hasFormula || inside == "f"
			if inside == "is" {
				value, err = richText(s.xml, "is")
			}
		case xml.CharData:
			switch inside {
			case "v":
				value += string(token)
			case "f":
				formula += string(token)
			}
		case xml.EndElement:
			if inside = ""; token.Name.Local != "c" {
				continue
			}
			kind := attribute(start, "t")
			if hasFormula && (!hasValue || value == "" && kind != "str" || value == "0" && s.Calculation.OnLoad) {
				return Cell{"=" + formula, Uncalculated}, nil
			}
			return s.typed(kind, attribute(start, "s"), value)
		}
		if err != nil {
			return Cell{}, err
		}
	}
}

func (s *sheetRows) typed(kind, style, value string) (Cell, error) {
	switch value = trim(value); {
	case value == "":
		return Cell{}, nil
	case kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(s.sharedEnds) {
			return Cell{}, fmt.Errorf("row %d refers to a text that it does not hold", s.number)
		}
		var start uint32
		if i > 0 {
			start = s.sharedEnds[i-1]
		}
		return Cell{Text: trim(s.shared.String()[start:s.sharedEnds[i]])}, nil
	case kind == "b" && value == "0":
		return Cell{Text: "FALSE"}, nil
	case kind == "b":
		return Cell{Text: "TRUE"}, nil
	case kind == "e":
		return Cell{value, Failed}, nil
	case kind == "d":
		return Cell{value, Date}, nil
	case kind != "" && kind != "n":
		return Cell{Text: value}, nil
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return Cell{}, fmt.Errorf("row %d has %q for a number", s.number, value)
	}
	shown := plain
	if i, _ := strconv.Atoi(style); i >= 0 && i < len(s.formats) { // no style is the first
		shown = s.formats[i]
	}
	return shown.cell(number, s.Properties.From1904), nil
}

var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// richText joins the runs of text up to the end of an element, without their phonetic guides.
func richText(decoder *xml.Decoder, element string) (string, error) {
	var text []byte
	var inText, inGuide bool
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return "", cutShort(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			inText, inGuide = token.Name.Local == "t", inGuide || token.Name.Local == "rPh"
		case xml.CharData:
			if inText && !inGuide {
				text = append(text, token...)
			}
		case xml.EndElement:
			if inText, inGuide = false, inGuide && token.Name.Local != "rPh"; token.Name.Local == element {
				return unescape(string(text)), nil
			}
		}
	}
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern holds four hex digits
		return string(rune(code))
	})
}
