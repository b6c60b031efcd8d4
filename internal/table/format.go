package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/costwright/costwright/engine/quantity"
)

// format is what a number format does to a cell's meaning.
type format uint8

const (
	plain       format = iota
	percentage         // 0.07 is shown as 7%
	percentSign        // 7 is shown as 7%
	date
)

func (w *workbook) readFormats(name string) error {
	if name == "" {
		return nil
	}
	var styles struct {
		Custom []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			ID int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	if err := w.decode(name, &styles); err != nil {
		return err
	}
	custom := map[int]format{}
	for _, one := range styles.Custom {
		custom[one.ID] = formatOf(one.Code)
	}
	for _, style := range styles.Cells {
		shown, ok := custom[style.ID]
		if !ok {
			shown = builtIn(style.ID)
		}
		w.formats = append(w.formats, shown)
	}
	return nil
}

// builtIn knows the numbered formats of ECMA-376.
func builtIn(id int) format {
	switch {
	case id == 9, id == 10:
		return percentage
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
		return date
	}
	return plain
}

// literals are the parts of a format code that are shown as they are, or that set a colour or a locale.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

func formatOf(code string) format {
	switch active := literals.ReplaceAllString(code, ""); {
	case strings.Contains(active, "%"):
		return percentage
	case strings.ContainsAny(active, "ymdhsYMDHS"), strings.HasPrefix(code, "[h"):
		return date
	case strings.Contains(code, `%"`), strings.Contains(code, `\%`):
		return percentSign
	}
	return plain
}

func (f format) cell(number float64, from1904 bool) Cell {
	const lastDay = 2_958_465
	switch {
	case f == percentage:
		// Moving the point keeps 0.07 at 7, where multiplying gives 7.000000000000001.
		digits, exponent, _ := strings.Cut(strconv.FormatFloat(number, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		number, _ = strconv.ParseFloat(digits+"e"+strconv.Itoa(power+2), 64) // what is no number is refused as a value
		fallthrough
	case f == percentSign:
		return Cell{quantity.Quantity{Value: number}.String() + "%", Number}
	case f == date && 0 <= number && number <= lastDay:
		return Cell{dateOf(number, from1904), Date}
	}
	return Cell{quantity.Quantity{Value: number}.String(), Number}
}

func dateOf(days float64, from1904 bool) string {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*24*60*60)), 0).UTC()
	switch {
	case days < 1:
		return moment.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}
