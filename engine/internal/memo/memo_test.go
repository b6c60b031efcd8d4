package memo

import (
	"errors"
	"strconv"
	"strings"
	"testing"
)

func TestOnlyShortRecentSuccessesAreKept(t *testing.T) {
	reads := 0
	length := Of(func(text string) (int, error) {
		if reads++; text == "bad" {
			return 0, errors.New("unreadable")
		}
		return len(text), nil
	})
	wantReads := func(text string, want int) {
		t.Helper()
		reads = 0
		for range 3 {
			if got, err := length(text); (err != nil) != (text == "bad") || err == nil && got != len(text) {
				t.Errorf("%.10q gave %d and %v", text, got, err)
			}
		}
		if reads != want {
			t.Errorf("%.10q was read %d times, want %d", text, reads, want)
		}
	}
	wantReads("kW", 1)
	wantReads("kW", 0)
	wantReads("bad", 3)
	wantReads(strings.Repeat("m", longestText+1), 3)
	for i := range mostTexts {
		wantReads(strconv.Itoa(i), 1)
	}
	wantReads("kW", 1)
}
