package standard

import (
	"regexp"

	"github.com/idmcheck/idmcheck/internal/text"
)

// WorkplaceRule is WorkplacePattern in words.
var WorkplaceRule = text.T(
	"workplace codes are 0, 1 to 14, or four digits ending in 00",
	"kódy pracovišť jsou 0, 1 až 14, nebo čtyři číslice končící na 00")

// WorkplacePattern matches the codes of §2.4.2. It is valid in Go and in Oracle.
const WorkplacePattern = `^([0-9]|1[0-4]|(0[1-9]|[1-9][0-9])00)$`

// The two workplaces that §2.4.2 names.
const (
	AllOfVZP     = "0"
	Headquarters = "9800"
)

// SecondHeadquarters is not in §2.4.2, but VZP's own codebook files it directly under AllOfVZP.
const SecondHeadquarters = "9900"

// Tier is a workplace's level in the hierarchy of §2.4.2.
type Tier int

// The tiers, from the top.
const (
	NoTier Tier = iota
	TopTier
	RegionTier
	OfficeTier
)

var workplaceCode = regexp.MustCompile(WorkplacePattern)

// TierOf places a code in the hierarchy. Headquarters ranks with the regions.
func TierOf(code string) Tier {
	switch {
	case !workplaceCode.MatchString(code):
		return NoTier
	case code == AllOfVZP:
		return TopTier
	case len(code) <= 2 || code == Headquarters:
		return RegionTier
	}
	return OfficeTier
}
