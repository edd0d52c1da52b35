package reports

import (
	"regexp"
	"slices"
	"strings"
)

// Finding is one cause: the check that tells it best, and others that saw the same.
type Finding struct {
	Check
	Echoes []Check
}

// Findings lists what is to be mended, failures before warnings, and each cause once.
func (r *Report) Findings() (findings []Finding) {
	for _, c := range slices.Concat(r.Where(Check.IsFailure), r.Where(Check.IsWarning)) {
		index := slices.IndexFunc(findings, func(f Finding) bool { return f.sawTheSame(c) })
		if index < 0 {
			findings = append(findings, Finding{Check: c})
		} else {
			findings[index].Echoes = append(findings[index].Echoes, c)
		}
	}
	return findings
}

// sawTheSame reports a check of another family that found what this one did. Within a family, such as the codes of
// one procedure, the same wrong answer to different calls has different causes.
func (f Finding) sawTheSame(other Check) bool {
	sameWords := f.Actual != "" && strings.HasSuffix(f.Actual, ".") && strings.HasPrefix(other.Actual, f.Actual)
	return sameWords && (f.Pair == nil || other.Pair == nil)
}

// BlockFolder holds the SQL*Plus blocks, within the report's folder.
const BlockFolder = "sqlplus"

var plainID = regexp.MustCompile(`^[a-z0-9-]+(\.[a-z0-9-]+)+$`)

// BlockFile names the file with a failure's SQL*Plus block, or is empty. A report may come from anyone, so an id is not trusted as a name.
func (c Check) BlockFile() string {
	if c.Reproduce == "" || !plainID.MatchString(string(c.ID)) {
		return ""
	}
	return BlockFolder + "/" + string(c.ID) + ".sql"
}
