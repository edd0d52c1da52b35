package layout

import (
	"cmp"
	"slices"

	"github.com/idmcheck/idmcheck/internal/text"
)

// plan says which columns of a header hold what.
type plan struct {
	*Layout
	header []column
	// top and bottom are the header's rows. Without a header, bottom is the row before the first.
	top, bottom int
	width       int
	columns     [fieldCount][]column
	matrix      matrix
	// paired is set for "Role 1, Pracoviště 1, Role 2, Pracoviště 2".
	paired bool
	// merges marks the fields that are read from columns whose headings say different things.
	merges    fieldSet
	ambiguity text.Text
	score     int
}

// newPlan returns nil unless the header is this list's.
func newPlan(l *Layout, header []column, names Named) *plan {
	p := &plan{Layout: l, header: header}
	for _, field := range l.fields() {
		p.columns[field] = findNamed(header, names[field])
		if names[field] != "" && p.columns[field] == nil {
			return nil
		}
	}
	p.nameMatrix()
	for _, field := range l.fields() {
		if names[field] == "" {
			p.choose(field)
		}
	}
	p.placeUnlevelledRoles()
	p.findInstances()
	if p.matrix.columns == nil {
		p.findMatrix()
	}
	if !l.fits(p.has()) || names == (Named{}) && !p.anchored() || mostly(titles(p.matrix.columns), isWrittenMark) {
		return nil
	}
	for _, field := range l.codes {
		if names[field] == "" {
			p.checkRepeats(field)
		}
	}
	p.paired = len(p.columns[BusinessRole]) > 1 && len(p.columns[BusinessRole]) == len(p.columns[Workplace])
	p.rate()
	return p
}

// taken marks the places of the columns that are in use.
func (p *plan) taken() map[int]bool {
	taken := map[int]bool{}
	for _, c := range slices.Concat(slices.Concat(p.columns[:]...), p.matrix.columns) {
		taken[c.place] = true
	}
	return taken
}

func (p *plan) free() []column {
	taken := p.taken()
	return filter(p.header, func(c column) bool { return !taken[c.place] })
}

// mayHold reports whether a column's heading, and its values, allow it to be the field.
func (p *plan) mayHold(c column, field Field) bool {
	switch {
	case field == Description:
		return c.aspect == described && (c.subject == noField || c.subject == TypeRole || c.subject == anyRole)
	case field == Name:
		return c.subject == Workplace && c.aspect >= named && c.grade(Workplace) != codes || c.onlyAspect() && c.aspect == named
	case c.aspect < named:
		return false
	case field == Application:
		return c.subject == field && !c.further && c.grade(field) != surrogateKeys && (c.aspect != named || mostly(c.values, isCapitals))
	case p.Layout == Workplaces && field == Workplace && c.onlyAspect():
		return c.aspect > bare
	case c.likeValue && (c.holdsMarks() || p.Layout == Assignments && field == BusinessRole && c.holdsWorkplaces()):
		return false
	case len(p.header) == 1 && c.second != noField && c.second != c.subject && c.second.isRole(): // a whole header in one cell
		return false
	case c.subject != field, field.isRole() && mostly(c.values, isWrittenMark):
		return false
	}
	return !c.further || c.grade(field) != prose
}

// choose gives a field the best of its columns: codes before names, and a plain heading before one with further words.
func (p *plan) choose(field Field) {
	candidates := filter(p.free(), func(c column) bool { return p.mayHold(c, field) })
	if every(candidates, func(c column) bool { return c.likeValue && c.values == nil }) { // none, or empty columns of a matrix
		return
	}
	plainness := func(c column) int {
		if c.further {
			return int(c.aspect) - int(coded)
		}
		return int(c.aspect)
	}
	if field == Description || field == Name {
		p.columns[field] = []column{slices.MaxFunc(candidates, func(a, b column) int { return plainness(a) - plainness(b) })}
		return
	}
	best := slices.MaxFunc(candidates, func(a, b column) int {
		return cmp.Or(cmp.Compare(min(a.grade(field), singleWords), min(b.grade(field), singleWords)),
			plainness(a)-plainness(b), cmp.Compare(a.grade(field), b.grade(field)))
	})
	p.columns[field] = filter(candidates, func(c column) bool {
		own := c.grade(field)
		worse := own != noValues && own < best.grade(field) && (own < singleWords || c.merged || best.merged || c.stem != best.stem)
		copied := own != noValues && slices.Equal(c.values, best.values)
		return c.place == best.place || field != Application && plainness(c) == plainness(best) && !worse && !copied
	})
}

// placeUnlevelledRoles settles a heading such as "Role" or "Kód" by the codes under it, or by the one level that is missing.
func (p *plan) placeUnlevelledRoles() {
	for _, field := range p.codes {
		if !field.isRole() || p.columns[field] != nil || p.matrix.across == field {
			continue
		}
		has := p.has()
		onlyMissing := field == TypeRole && has[ApplicationRole] && p.Layout == Catalog || p.Layout == Assignments && !has[Instance]
		p.columns[field] = filter(p.free(), func(c column) bool {
			if c.further || c.aspect < named || c.grade(field) < singleWords || c.holdsMarks() {
				return false
			}
			level := levelOf(c.values)
			return level == field && (c.subject == anyRole || c.subject == noField) ||
				level == noField && c.subject == anyRole && onlyMissing
		})
	}
}

// findInstances takes roles for instances where each ends in its workplace and no column gives one.
func (p *plan) findInstances() {
	roles := p.columns[BusinessRole]
	alone := p.Layout == Assignments && p.columns[Workplace] == nil && p.columns[Instance] == nil
	if alone && roles != nil && mostly(roles[0].values, isInstance) {
		p.columns[BusinessRole], p.columns[Instance] = nil, roles
	}
}

// has lists the fields in use, and those of other lists that the header plainly names.
func (p *plan) has() (has fieldSet) {
	own := p.fields()
	for _, c := range p.free() {
		if !c.further && c.aspect >= named && !slices.Contains(own, c.subject) {
			has[c.subject] = true
		}
	}
	for _, field := range own {
		has[field] = p.columns[field] != nil || field == p.matrix.across || field == p.matrix.inside
	}
	return has
}

// anchored tells a header from a row of values such as TR1;AR1.
func (p *plan) anchored() bool {
	return p.matrix.inside.isRole() || slices.ContainsFunc(p.codes, func(field Field) bool {
		return slices.ContainsFunc(p.columns[field], func(c column) bool { return !c.likeValue })
	})
}

// checkRepeats accepts several columns for a field only where they plainly continue one another.
func (p *plan) checkRepeats(field Field) {
	columns := p.columns[field]
	if len(columns) < 2 {
		return
	}
	alike := every(columns, func(c column) bool { return c.stem == columns[0].stem || field != p.lead() && c.further })
	first, last := columns[0].place, columns[len(columns)-1].place
	between := filter(p.header, func(c column) bool { return c.place >= first && c.place <= last })
	inPairs := (field == BusinessRole || field == Workplace) && len(p.columns[BusinessRole]) == len(p.columns[Workplace])
	crossed := slices.ContainsFunc(p.codes, func(other Field) bool {
		inside := slices.ContainsFunc(p.columns[other], func(c column) bool { return c.place > first && c.place < last })
		return other != field && (inside || len(p.columns[other]) > 1)
	})
	if !alike || len(between) <= last-first || crossed && !inPairs || p.Layout == Workplaces {
		p.ambiguity = text.F("the columns %s could each be %s; %s", "sloupce %s mohou všechny znamenat %s; %s",
			listed(columns), p.key(field), p.howToName(field))
	}
	p.merges[field] = !every(columns, func(c column) bool { return c.wording() == columns[0].wording() })
}

// rate scores a header by the fields that it has, then by their plainness, then by its width.
func (p *plan) rate() {
	const perField, perPlainHeading, widest = 1000, 100, 9
	for _, columns := range p.columns {
		if columns != nil {
			p.score += perField
		}
		if columns != nil && !columns[0].further && !columns[0].likeValue && columns[0].subject != anyRole {
			p.score += perPlainHeading
		}
	}
	if p.matrix.columns != nil {
		p.score += perField
	}
	if p.matrix.columns != nil && isCode(p.matrix.columns[0].title) {
		p.score += perPlainHeading
	}
	if p.anchored() {
		p.score += min(len(filter(p.header, func(c column) bool { return !c.merged && c.title != "" })), widest)
	}
}

// codeFields counts the fields of codes that the list has.
func (p *plan) codeFields() int {
	has := p.has()
	return len(filter(p.codes, func(field Field) bool { return has[field] }))
}
