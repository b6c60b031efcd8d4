package workbook

import (
	"fmt"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/costwright/costwright/internal/report"
)

type look uint8

const (
	normal look = iota
	quiet
	titled
	banner
	heading
	band
	total
	editable
	frozen // a value from a method's code
)

type style struct {
	look            look
	format          string
	right, indented bool
}

// The colours.
const (
	ink       = "1F2933"
	grey      = "66727F"
	navy      = "24496B"
	hairline  = "E1E6EB"
	paleBlue  = "EAF0F6"
	paleAmber = "FFE3B3"
	brown     = "7A4A00"
	red       = "B42318"
	white     = "FFFFFF"
)

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (b *book) styleID(s style) int {
	id, ok := b.styles[s]
	if !ok {
		var err error
		id, err = b.file.NewStyle(s.define())
		b.try(err)
		b.styles[s] = id
	}
	return id
}

func (s style) define() *excelize.Style {
	font := &excelize.Font{Family: "Arial", Size: 9, Color: ink}
	align := &excelize.Alignment{Vertical: "top", WrapText: true}
	defined := &excelize.Style{Font: font, Alignment: align, Border: []excelize.Border{{Type: "bottom", Style: 1, Color: hairline}}}
	switch s.look {
	case quiet:
		font.Color = grey
	case titled:
		font.Size, font.Bold, font.Color, align.Vertical, align.WrapText, defined.Border = 15, true, navy, "center", false, nil
	case banner:
		font.Color, align.Vertical, defined.Border = grey, "center", nil
	case heading:
		font.Bold, font.Color, align.Vertical, defined.Fill = true, white, "center", solid(navy)
	case band:
		font.Bold, font.Color, align.Vertical, align.WrapText, defined.Fill = true, navy, "center", false, solid(paleBlue)
	case total:
		font.Bold, defined.Border = true, append(defined.Border, excelize.Border{Type: "top", Style: 1, Color: grey})
	case editable:
		font.Color, defined.Fill, defined.Protection = "0000FF", solid("FFFBE0"), &excelize.Protection{Locked: false}
	case frozen:
		font.Italic, defined.Fill = true, solid("E6E1F0")
	}
	if s.format != "" {
		defined.CustomNumFmt = &s.format
	}
	if s.right {
		align.Horizontal = "right"
	} else if s.indented {
		align.Horizontal, align.Indent = "left", 1
	}
	return defined
}

// withDecimals is a number format with thousands separators.
func withDecimals(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

// formatFor shows a calculated figure to at most five digits. What is zero now may become anything.
func formatFor(value float64) string {
	switch size := math.Abs(value); {
	case size == 0:
		return ""
	case size < 1e-4 || size >= 1e12:
		return "0.0000E+00"
	}
	most := report.Decimals(value, 5)
	least := min(most, max(1, report.Decimals(value, 3)))
	return withDecimals(least) + strings.Repeat("#", most-least)
}

// colourStatus makes the banner and the checks loud when there is something to see.
func (s *sheet) colourStatus() {
	alarm, err := s.file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Color: white}, Fill: solid(red)})
	s.try(err)
	notice, err := s.file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Color: brown}, Fill: solid(paleAmber)})
	s.try(err)
	colour := func(cells, alarming, notable string) {
		s.try(s.file.SetConditionalFormat(s.name, cells, []excelize.ConditionalFormatOptions{
			{Type: "formula", Criteria: alarming, Format: &alarm, StopIfTrue: true}, {Type: "formula", Criteria: notable, Format: &notice},
		}))
	}
	status := fmt.Sprint("A", statusRow)
	colour(status, fmt.Sprintf(`LEFT(%s,%d)="%s"`, status, len(noResult), noResult), fmt.Sprintf(`LEFT(%s,%d)<>"%s"`, status, len(asLogged), asLogged))
	for i, c := range s.columns {
		if c.heading != "Check" || s == s.checks || s.isEmpty() {
			continue
		}
		first := fmt.Sprintf("%c%d", 'A'+i, headRows+1)
		var faults []string
		for _, fault := range []string{stale, outOfRange, notMet, noNumber} {
			faults = append(faults, fmt.Sprintf(`%s="%s"`, first, fault))
		}
		colour(fmt.Sprintf("%s:%c%d", first, 'A'+i, s.rows), "OR("+strings.Join(faults, ",")+")", first+`<>""`)
	}
}
