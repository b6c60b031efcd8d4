package enginetest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/engine/problem"
)

// Case is an estimate with the figures that WaterTAP or MEASUR gives for it, or the words of its refusal.
type Case struct {
	ID        string          `json:"id"`
	Estimate  json.RawMessage `json:"estimate"`
	Expect    map[string]any  `json:"expect"`
	Tolerance float64         `json:"tolerance"`
	Warns     []string        `json:"warns"`
	Refused   []string        `json:"refused"`
}

// Cases reads groups of cases from testdata/cases, such as "builtin", or all of them.
func Cases(t testing.TB, groups ...string) []Case {
	t.Helper()
	if len(groups) == 0 {
		groups = []string{"*"}
	}
	var cases []Case
	for _, group := range groups {
		files, err := filepath.Glob(Path("testdata", "cases", group+".jsonl"))
		if err != nil || len(files) == 0 {
			t.Fatalf("no cases in group %s: %v", group, err)
		}
		for _, file := range files {
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for line := range strings.Lines(string(data)) {
				var c Case
				if err := json.Unmarshal([]byte(line), &c); err != nil || (len(c.Expect) == 0) == (len(c.Refused) == 0) {
					t.Fatalf("%s: a case needs either expect or refused (%v): %s", file, err, line)
				}
				cases = append(cases, c)
			}
		}
	}
	return cases
}

// Check fails the test unless the outcome of costing the case is the one that it states.
func (c Case) Check(t testing.TB, result *engine.Result, err error) {
	t.Helper()
	if c.Refused != nil {
		if !problem.IsRefusal(err) {
			t.Errorf("%s: not refused: %v", c.ID, err)
			return
		}
		c.checkWords(t, err.Error(), c.Refused)
		return
	}
	if err != nil {
		t.Errorf("%s: %v", c.ID, err)
		return
	}
	c.checkWords(t, fmt.Sprint(result.Warnings), c.Warns)
	for _, difference := range Differences(c.Expect, result, cmp.Or(c.Tolerance, 1e-8)) {
		t.Errorf("%s: %s", c.ID, difference)
	}
}

func (c Case) checkWords(t testing.TB, text string, words []string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(strings.ToLower(text), strings.ToLower(word)) {
			t.Errorf("%s: %q is missing from: %s", c.ID, word, text)
		}
	}
}

// Differences compares two values as JSON, numbers to a relative tolerance. An object in got may hold more keys.
func Differences(want, got any, tolerance float64) []string {
	var plain [2]any
	for i, value := range []any{want, got} {
		data, err := json.Marshal(value)
		if err = cmp.Or(err, json.Unmarshal(data, &plain[i])); err != nil {
			return []string{err.Error()}
		}
	}
	return differences("", plain[0], plain[1], tolerance)
}

func differences(path string, want, got any, tolerance float64) (found []string) {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			found = append(found, differences(path+"."+key, value, object[key], tolerance)...)
		}
		return found
	case []any:
		if list, _ := got.([]any); len(list) == len(want) {
			for i, value := range want {
				found = append(found, differences(fmt.Sprintf("%s[%d]", path, i), value, list[i], tolerance)...)
			}
			return found
		}
	case float64:
		if number, ok := got.(float64); ok && math.Abs(number-want) <= max(tolerance*max(math.Abs(number), math.Abs(want)), 1e-18) {
			return nil
		}
	default:
		if want == got {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s is %v, not %v", path, got, want)}
}
