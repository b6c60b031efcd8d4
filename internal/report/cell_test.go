package report

import (
	"math"
	"testing"
)

func TestCSVTextDisarmsFormulasAndNothingElse(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "pump": "pump", "a=b": "a=b", "a; b": "a; b", "-5": "-5", "+1.5e3": "+1.5e3",
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@SUM(A1)": "'@SUM(A1)", "  =1": "'  =1", "＝1": "'＝1",
		"-Inf": "'-Inf", "\u200b=1": "'\u200b=1", "a;=1": "a;'=1", "a\n=1": "a\n'=1", `a;"=1`: `a;'"=1`,
	} {
		if got := CSVText(text); got != want {
			t.Errorf("CSVText(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestCSVNumberIsUnrounded(t *testing.T) {
	for value, want := range map[float64]string{
		math.Copysign(0, -1): "0", 12345678.901234567: "12345678.901234567", -0.1: "-0.1", 1.5e-9: "1.5e-09", 2e21: "2e+21",
	} {
		if got := CSVNumber(value); got != want {
			t.Errorf("CSVNumber(%v) = %q, want %q", value, got, want)
		}
	}
}
