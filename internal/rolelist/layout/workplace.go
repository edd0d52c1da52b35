package layout

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/idmcheck/idmcheck/internal/standard"
)

var (
	asNumber     = regexp.MustCompile(`^(\d{1,4})(?:[.,]00?)?$|^(\d)[ ,.](\d00)(?:[.,]00?)?$`)
	withExponent = regexp.MustCompile(`^\d([.,]\d+)?[eE]\+?0?\d$`)
)

// WorkplaceCode undoes what a spreadsheet does to a code that it takes for a number: 100, 7 200, 7200,00.
func WorkplaceCode(cell string) string {
	if len(cell) == 4 && cell[2:] == "00" && cell[:2] != "00" && isNumber(cell) {
		return cell // nearly every row, so it skips the pattern
	}
	digits := cell
	if withExponent.MatchString(cell) {
		value, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64) // the pattern allows only numbers
		digits = strconv.FormatFloat(value, 'f', -1, 64)
	}
	parts := asNumber.FindStringSubmatch(digits)
	if parts == nil {
		return cell
	}
	number, _ := strconv.Atoi(parts[1] + parts[2] + parts[3]) // only digits
	for _, code := range []string{strconv.Itoa(number), fmt.Sprintf("%04d", number)} {
		if standard.TierOf(code) != standard.NoTier {
			return code
		}
	}
	return cell
}
