// Package watertap turns WaterTAP's unit files and case studies into catalog entries. See docs/watertap.md.
package watertap

import (
	"path"
	"regexp"
	"strings"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine/document"
	"github.com/costwright/costwright/engine/problem"
	"github.com/costwright/costwright/engine/quantity"
)

// Import works out the entries that the files change in a catalog, and reports on each file.
// It refuses them all if one cannot be followed. The entries have yet to pass the catalog's check.
func Import(snapshot *catalog.Snapshot, files []catalog.File) ([]catalog.Entry, []Report, error) {
	if len(files) == 0 {
		return nil, nil, problem.New(problem.Missing, "there is no file to import").WithHint("give WaterTAP's unit files or case studies")
	}
	var entries []catalog.Entry
	var reports []Report
	var problems problem.List
	origins := map[string]string{}
	for _, given := range files {
		f := &file{snapshot: snapshot, Report: newReport(given.Name), used: map[*document.Node]bool{}}
		entries = append(entries, f.read(given.Data)...)
		if first, repeated := origins[f.Key]; repeated && f.Key != "" {
			f.Refuse(nil, "", problem.New(problem.Duplicate, "%s also comes from %s", f.Key, first).WithHint("import one of them"))
		}
		for _, p := range f.Problems {
			if p.File == "" {
				p.File = given.Name
			}
		}
		origins[f.Key], reports, problems = given.Name, append(reports, f.Report), append(problems, f.Problems...)
	}
	if err := problems.Err(); err != nil {
		return nil, nil, err
	}
	return entries, reports, nil
}

// file is the import of one file.
type file struct {
	document.Reader
	Report
	snapshot *catalog.Snapshot
	root     *document.Node
	// used holds the entries that the catalog now follows, whether or not they changed it.
	used map[*document.Node]bool
}

func (f *file) read(data []byte) []catalog.Entry {
	root, err := document.Parse(f.File, data)
	if root == nil {
		f.Problems.Add(err)
		return nil
	}
	for _, repeat := range problem.From(err) {
		f.note("Line %d: %s. The last counts, as in WaterTAP.", repeat.Line, repeat.Message)
	}
	f.root = root
	switch {
	case f.has("global_parameters", "defined_flows", "base_currency", "currency_definitions"):
		return f.readCaseStudy()
	case f.has("method", "part", "basis", "prices", "index", "units"):
		f.Refuse(root, "", problem.New(problem.Invalid, "this is one of Costwright's own files, not WaterTAP's").
			WithHint("give a catalog file to `engine catalog publish`, and an estimate to `engine estimate`"))
	case f.snapshot.Has(catalog.Key(catalog.Methods, f.methodName())) || mentions(root, capitalCost) || mentions(root, intensity):
		return f.readUnit()
	}
	return nil
}

func (f *file) has(keys ...string) bool {
	for _, key := range keys {
		if f.root.Get(key) != nil {
			return true
		}
	}
	return false
}

func mentions(n *document.Node, key string) bool {
	for _, field := range n.Entries() {
		if field.Key.Text == key || mentions(field.Value, key) {
			return true
		}
	}
	for _, item := range n.Items {
		if mentions(item, key) {
			return true
		}
	}
	return false
}

// baseName is the file's name without its folders, from whichever system it came.
func (f *file) baseName() string { return path.Base(strings.ReplaceAll(f.File, `\`, "/")) }

var (
	notInEntryName = regexp.MustCompile(`\W+`)
	notInFlowName  = regexp.MustCompile(`[^\w-]+`)
	startsAName    = regexp.MustCompile(`^[A-Za-z].{0,79}$`)
)

// stem names the technology or case study, which in WaterTAP is the file's name.
func (f *file) stem() string {
	return notInEntryName.ReplaceAllString(strings.TrimSuffix(f.baseName(), path.Ext(f.baseName())), "_")
}

func (f *file) methodName() string { return "zo." + strings.ToLower(f.stem()) }

func (f *file) checkStem() bool {
	if !startsAName.MatchString(f.stem()) {
		f.Refuse(nil, "", problem.New(problem.Invalid, "the file's name cannot name a method or a basis").
			WithHint("rename it to up to 80 letters, digits and _, starting with a letter"))
	}
	return len(f.Problems) == 0
}

// names spells a mapping's keys as the catalog's variants and flows must be spelt.
func (f *file) names(mapping *document.Node, section string) []document.Field {
	var fields []document.Field
	seen := map[string]bool{}
	for _, field := range f.Fields(mapping, section) {
		key := *field.Key
		key.Text = notInFlowName.ReplaceAllString(key.Text, "_")
		if !startsAName.MatchString(key.Text) || seen[key.Text] {
			f.Refuse(field.Key, section, problem.New(problem.Invalid, "%q cannot be told apart or used as a name", problem.Shorten(field.Key.Text)).
				WithHint("rename it to up to 80 letters, digits, _ and -, starting with a letter"))
			continue
		}
		if key.Text != field.Key.Text {
			f.note("%q is spelt %s here.", field.Key.Text, key.Text)
		}
		seen[key.Text], fields = true, append(fields, document.Field{Key: &key, Value: field.Value})
	}
	return fields
}

// figure is a value and where it comes from.
type figure struct {
	quantity.Quantity
	source string
}

// figure reads an entry of the form {value, units}.
func (f *file) figure(entry *document.Node, name string) (figure, bool) {
	f.used[entry] = true
	value, units := entry.Get("value"), entry.Get("units")
	if value.String() == "" || units.String() == "" {
		f.Refuse(entry, name, problem.New(problem.Missing, "%s needs both value and units", name).
			WithHint("write them beneath it, with units: dimensionless for a pure number"))
		return figure{}, false
	}
	number, err := quantity.Parse(value.Text)
	if err == nil && number.Unit.Text != "" {
		err = problem.New(problem.Invalid, "%q is not a bare number", problem.Shorten(value.Text)).WithHint("put its unit under units")
	}
	if f.Refuse(value, name, err); err != nil {
		return figure{}, false
	}
	// WaterTAP's unit parser drops a comment that YAML leaves in the text.
	text, _, _ := strings.Cut(units.Text, "#")
	unit, err := quantity.ParseUnit(text)
	if err == nil {
		err = unit.Dated()
	}
	f.Refuse(units, name, err)
	return figure{quantity.Quantity{Value: number.Value, Unit: unit}, f.source(entry)}, err == nil
}

const sourceLead = "Imported from the WaterTAP file "

// source credits the file, and the work that an entry cites.
func (f *file) source(entry *document.Node) string {
	if cited := strings.Join(strings.Fields(entry.Get("reference").String()), " "); cited != "" && cited != ".nan" {
		return sourceLead + f.baseName() + ", which cites: " + cited
	}
	return sourceLead + f.baseName()
}

func same(a, b quantity.Quantity) bool {
	return a.Unit.Dimension == b.Unit.Dimension && a.Unit.Year == b.Unit.Year && quantity.Equal(a.Base(), b.Base())
}

// put states a figure at a path, and keeps the limits and description that are there.
func put(root *document.Node, value figure, path ...string) *document.Node {
	stated := root.Get(path...).With(document.Text(value.String()), "value").With(document.Text(value.source), "source")
	return root.With(stated, path...)
}

// mapping makes a node of keys and texts, in turn.
func mapping(pairs ...string) *document.Node {
	n := &document.Node{Kind: document.Mapping}
	for i := 0; i < len(pairs); i += 2 {
		n = n.With(document.Text(pairs[i+1]), pairs[i])
	}
	return n
}

func list(items ...*document.Node) *document.Node {
	return &document.Node{Kind: document.Sequence, Items: items}
}

// appended adds an item to the list at a path, where one text may stand for a list of one.
func appended(root, item *document.Node, path ...string) *document.Node {
	var items []*document.Node
	if old := root.Get(path...); old != nil && old.Kind == document.Scalar {
		items = append(items, old)
	} else if old != nil {
		items = append(items, old.Items...)
	}
	return root.With(list(append(items, item)...), path...)
}
