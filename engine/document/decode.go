package document

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine/problem"
)

// Encoding picks how to read a text file from its first bytes, or from all of them: UTF-16 by its byte-order mark or
// its zero bytes, UTF-8 if it is valid, and otherwise Windows-1252. The decoder drops a byte-order mark.
func Encoding(sample []byte, whole bool) encoding.Encoding {
	switch {
	case bytes.HasPrefix(sample, []byte{0xFF, 0xFE}), len(sample) > 1 && sample[0] != 0 && sample[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(sample, []byte{0xFE, 0xFF}), len(sample) > 1 && sample[0] == 0 && sample[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if !whole {
		// The sample may end inside a character.
		sample = sample[:max(0, bytes.LastIndexAny(sample, "\r\n,; "))]
	}
	if utf8.Valid(sample) {
		return unicode.UTF8BOM
	}
	return charmap.Windows1252
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode turns a file's bytes into text with plain line ends.
func Decode(file string, data []byte) (string, error) {
	decoded, err := Encoding(data, true).NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", problem.New(problem.Encoding, "this is not a text file in UTF-8, UTF-16 or Windows-1252").
			At(problem.Place{File: file}).WithHint("save it as UTF-8")
	}
	return lineEnds.Replace(strings.TrimSuffix(string(decoded), "\x1a")), nil
}
