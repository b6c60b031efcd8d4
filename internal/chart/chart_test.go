package chart

import (
	"encoding/xml"
	"errors"
	"html/template"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
)

type box struct{ left, right float64 }

// parse checks that a chart is XML fit for a strict page, and returns its text and its bars by colour.
func parse(t *testing.T, svg template.HTML) (string, map[string][]box) {
	t.Helper()
	var text strings.Builder
	bars := map[string][]box{}
	decoder := xml.NewDecoder(strings.NewReader(string(svg)))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String(), bars
		} else if err != nil {
			t.Fatalf("%v in %s", err, svg)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.WriteString(string(token) + "|")
		case xml.StartElement:
			if name := token.Name.Local; name == "script" || name == "style" {
				t.Errorf("a %s element", name)
			}
			percent, fill := map[string]float64{}, ""
			for _, a := range token.Attr {
				if a.Name.Local == "style" || a.Name.Local == "id" || strings.HasPrefix(a.Name.Local, "on") {
					t.Errorf("a %s attribute", a.Name.Local)
				}
				if number, ok := strings.CutSuffix(a.Value, "%"); ok {
					value, err := strconv.ParseFloat(number, 64)
					if err != nil || !(value >= 0 && value <= 100) {
						t.Errorf("%s=%q is outside the chart", a.Name.Local, a.Value)
					}
					percent[a.Name.Local] = value
				} else if a.Name.Local == "fill" {
					fill = a.Value
				}
			}
			if x, ok := percent["x"]; ok && token.Name.Local == "rect" {
				bars[fill] = append(bars[fill], box{x, x + percent["width"]})
			}
		}
	}
}

func TestAwkwardDataDrawsInsideTheChartAndTextStaysText(t *testing.T) {
	label := `<script>"&'` + "\x00\uffff\xff"
	caption := Caption{Title: label, Unit: label}
	values := []float64{0, 1, -1, 1e-30, 3e200, 1 + 1e-15}
	for _, a := range values {
		for _, b := range values {
			items := []Item{{Label: label, Detail: label, Value: a}, {Value: b}}
			for _, svg := range []template.HTML{
				Bars{Caption: caption, Items: items}.SVG(),
				Tornado{Caption: caption, Base: a, Swings: []Swing{{Label: label, Low: b, High: math.NaN()}}}.SVG(),
				Histogram{Caption: caption, Low: min(a, b), High: max(a, b), Counts: []int{1, 0, 9}, Marks: items}.SVG(),
				Waterfall{Caption: caption, From: items[0], Changes: items[1:], To: Item{Value: a + b}}.SVG(),
			} {
				if text, _ := parse(t, svg); !strings.Contains(text, `<script>"&'`) {
					t.Errorf("the label is missing from %s", svg)
				}
			}
		}
	}
	for _, svg := range []template.HTML{Bars{}.SVG(), Tornado{}.SVG(), Histogram{}.SVG()} {
		if text, _ := parse(t, svg); !strings.Contains(text, "Nothing to show") {
			t.Errorf("an empty chart reads %q", text)
		}
	}
}

func TestBarsKeepTheLargestAndAddUpTheRest(t *testing.T) {
	items := []Item{{Label: "a", Value: 10}, {Label: "credit", Value: -25}, {Label: "b", Value: 5}, {Label: "c", Value: 75}}
	text, bars := parse(t, Bars{Items: items, Most: 3}.SVG())
	if !strings.HasPrefix(text, "credit: -25; c: 75; 2 others: 15.") {
		t.Errorf("the chart reads %q", text)
	}
	if bars[amber][0] != (box{0, 25}) || bars[blue][0] != (box{25, 100}) || bars[blue][1] != (box{25, 40}) {
		t.Errorf("the bars are %v", bars)
	}
}

func TestTornadoRanksBySwingAndColoursByDirectionOfTheInput(t *testing.T) {
	swings := []Swing{{Label: "small", Low: 9.9, High: 10.1}, {Label: "half", Low: math.NaN(), High: 11}, {Label: "inverse", Low: 12, High: 8}}
	text, bars := parse(t, Tornado{Base: 10, Swings: swings, Most: 2}.SVG())
	if !strings.HasPrefix(text, "Base: 10; inverse: 12 to 8; half: refused to 11.") || !strings.Contains(text, "1 with less effect") {
		t.Errorf("the chart reads %q", text)
	}
	if len(bars[blue]) != 1 || bars[blue][0].left != 50 || bars[amber][0].left >= 50 {
		t.Errorf("the bars are %v", bars)
	}
}

func TestWaterfallChangesStartWhereTheLastEnded(t *testing.T) {
	w := Waterfall{From: Item{Value: 50}, Changes: []Item{{Value: 50}, {Value: -20}}, To: Item{Value: 80}}
	_, bars := parse(t, w.SVG())
	if bars[grey][0] != (box{0, 50}) || bars[amber][0] != (box{50, 100}) || bars[blue][0] != (box{80, 100}) || bars[grey][1] != (box{0, 80}) {
		t.Errorf("the bars are %v", bars)
	}
	w.From.Value, w.To.Value = 5000, 5030
	if _, bars = parse(t, w.SVG()); len(bars[grey]) != 0 || bars[amber][0].right-bars[amber][0].left < 90 {
		t.Errorf("small changes should fill the chart, with no bar cut short: %v", bars)
	}
}

func TestTicksAreRound(t *testing.T) {
	for s, want := range map[scale]string{{0.412, 0.53}: "0.45 0.50", {-3, 9}: "0 5", {1.02e7, 1.21e7}: "10.5M 11.0M 11.5M 12.0M"} {
		if _, texts := s.ticks(); strings.Join(texts, " ") != want {
			t.Errorf("ticks of %v are %q, want %s", s, texts, want)
		}
	}
}
