package page

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/costwright/costwright/catalog"
	"github.com/costwright/costwright/engine"
	"github.com/costwright/costwright/internal/enginetest"
	"github.com/costwright/costwright/internal/report"
	"github.com/costwright/costwright/registry"
)

var tags = regexp.MustCompile(`(?s)<style>.*</style>|<[^>]*>`)

// render returns a report, and the words in it.
func render(t *testing.T, estimate []byte) (page, words string) {
	t.Helper()
	read, err := engine.ReadEstimate("plant.yaml", estimate)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := engine.Prepare(read, registry.New(catalog.Shipped(), nil))
	if err != nil {
		t.Fatal(err)
	}
	run, err := plan.Evaluate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	document := &report.Document{Result: run.Result(0), Run: run, Time: time.Date(2025, 3, 4, 5, 6, 0, 0, time.UTC), Actor: "editor"}
	document.Result.ID = "the0record"
	var b strings.Builder
	if err := Write(&b, document); err != nil {
		t.Fatal(err)
	}
	return b.String(), strings.Join(strings.Fields(tags.ReplaceAllString(b.String(), " ")), " ")
}

func TestReportHoldsTheBasisOfEstimate(t *testing.T) {
	estimate, err := os.ReadFile(enginetest.Path("examples", "zld.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	page, words := render(t, estimate)
	enginetest.Contains(t, words,
		"Zero-liquid-discharge train", "Class 5 (concept screening)", "Assumptions The salt behaves", "Exclusions Boiler",
		"Levelized cost of water 10.35 USD_2023/m³", "LCOW by unit", "LCOW by kind", "crystallizer: WaterTAP applies TIC",
		"prices.electricity 0.08 USD_2023/kWh 0.0595 USD_2019/kWh", "feed 48 m³/h", "= feed * feed_density", "7,364 USD_2001 El-Sayed (2001)",
		"2001 394.3", "Audit record the0record", "4 March 2025, 05:06 UTC by editor")
	if outside := regexp.MustCompile(`<script|<link|src=|href=|url\(|@import`).FindString(page); outside != "" || strings.Count(page, `role="img"`) != 2 {
		t.Errorf("the report has %q, or lacks a chart", outside)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	page, words := render(t, []byte(strings.ReplaceAll(`{name: X, project: X, purpose: X, assumptions: [X], exclusions: [X], variables: {unused: 1},
flows: {X: 1 kg/s}, prices: {X: -1 USD_2018/kg}, units: [{name: X, method: pump, inputs: {work: 1 kW}}]}`, "X", `"</title><img x>'"`)))
	if strings.Contains(page, "<img") {
		t.Error("a name became markup")
	}
	enginetest.Contains(t, words, "Purpose &lt;/title&gt;&lt;img x&gt;", "Annualized cost by unit", "Warnings variables.unused has no effect", "AACE class Not stated")
}

func TestPlantThatCostsNothingHasNoCharts(t *testing.T) {
	page, words := render(t, []byte("units: [{name: gift, method: quote, inputs: {direct_cost: 0 USD_2018}}]"))
	enginetest.Contains(t, words, "Total capital cost 0", "None: all the money is in dollars of 2018", "None: every parameter")
	if strings.Contains(page, "<svg") {
		t.Error("there is an empty chart")
	}
}
