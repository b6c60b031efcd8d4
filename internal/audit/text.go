package audit

import (
	"bytes"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// asUTF8 undoes a byte-order mark and UTF-16, as Windows editors and PowerShell's > write them.
func asUTF8(data []byte) []byte {
	var unmarked transform.Transformer = transform.Nop
	switch {
	case len(data) < 2:
	case data[0] != 0 && data[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case data[0] == 0 && data[1] != 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	case data[0] < 0x80:
		return data
	}
	if decoded, _, err := transform.Bytes(unicode.BOMOverride(unmarked), data); err == nil {
		return bytes.TrimPrefix(decoded, []byte("\uFEFF"))
	}
	return data
}

// Text returns the content of a checkpoint's or a key's file as text that survives JSON.
func Text(data []byte) string { return strings.ToValidUTF8(string(asUTF8(data)), "\uFFFD") }

// textLines gives the lines of a small file that are not blank, without the margins and quote marks that mail adds.
func textLines(data []byte) []string {
	var lines []string
	for line := range strings.FieldsFuncSeq(Text(data), func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = strings.Join(strings.Fields(strings.TrimLeft(line, "> \t")), " "); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}
