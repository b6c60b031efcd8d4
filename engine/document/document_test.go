package document_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
)

func TestOneDocumentInManyForms(t *testing.T) {
	const text, want = "name: Süd\nsize: 010\nlist: [1.10, no]\n", `{"name":"Süd","size":"010","list":["1.10","no"]}`
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	windows, _ := charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	for _, form := range []string{
		text, "\ufeff" + text, utf16, windows, "---\n" + text + "---\n",
		"{\n\t\"name\": \"S\\u00fcd\", \"size\": \"010\", \"list\": [1.10, \"no\"]}",
	} {
		root, err := document.Parse("f", []byte(form))
		if err != nil || string(root.JSON()) != want {
			t.Errorf("%q gave %s, %v", form, root.JSON(), err)
		}
	}
}

func nested(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }

func TestRefusals(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	for text, want := range map[string]string{
		"":                 "the file is empty",
		"a: 1\na: 2":       `f:2:1: "a" is given twice, first on line 1`,
		`{"a": 1, "a": 2}`: `"a" is given twice`,
		"a: 1\n---\nb: 2":  "f:3:1: a second document",
		"a:\n\tb: 1":       "f:2:1: cannot read the YAML",
		"a: &a [*a]":       "limit of 64 deep",
		nested(65):         "limit of 64 deep",
		"a: " + nested(64): "limit of 64 deep",
		nested(200_000):    "limit of 64 deep",
		bomb:               "limit of 2,000,000 values",
		"a: " + strings.Repeat("x", document.MaxBytes-2): "limit of 10 MB",
	} {
		if _, err := document.Parse("f", []byte(text)); !problem.IsRefusal(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q gave %v; want %q", text, err, want)
		}
	}
}

func TestJustWithinTheLimits(t *testing.T) {
	for _, text := range []string{nested(64), "a: " + nested(63), "a: " + strings.Repeat("x", document.MaxBytes-3)} {
		if _, err := document.Parse("f", []byte(text)); err != nil {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}

// Digests are taken of the JSON form, so an export must read back to the same bytes.
func FuzzRoundTrip(f *testing.F) {
	for _, text := range []string{
		"a: {b: [1, ~, 'x: y'], c: \"\"}", "base: &b {x: 1}\nother: {<<: *b, y: 2}", `{"a": "line\nbreak ", "null": "null"}`, "a: |\n  one\n   two\n",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		root, err := document.Parse("f", data)
		if err != nil || root.Kind != document.Mapping {
			return
		}
		stored, err := document.ParseStored(root.JSON())
		if err != nil || !bytes.Equal(stored.JSON(), root.JSON()) {
			t.Fatalf("%s was not stored whole: %v", root.JSON(), err)
		}
		written, err := root.YAML()
		if err != nil {
			t.Fatal(err)
		}
		if again, err := document.Parse("f", written); err != nil || !bytes.Equal(again.JSON(), root.JSON()) {
			t.Fatalf("%s was written as %q, which reads as %s: %v", root.JSON(), written, again.JSON(), err)
		}
	})
}
