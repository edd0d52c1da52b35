package layout

import (
	"slices"
	"strings"
)

// matrix is columns whose headings are values, such as one for each application role.
type matrix struct {
	// across is what the headings are. The cells hold marks, unless inside says what else.
	across, inside Field
	columns        []column
}

var (
	// crosses are marks that say nothing but "this one". Wingdings shows ü and þ as ticks.
	crosses = strings.Fields("x × ✓ ✔ ✔️ ✅ ☑ ☒ √ • ● ■ * + ü þ")
	yeses   = strings.Fields("1 a ano y yes true pravda")
	noes    = strings.Fields("0 n ne no false nepravda ☐")
)

// longestMark is the most that a mark of another kind, such as RW, is taken to have.
const longestMark = 3

func isCross(cell string) bool { return slices.Contains(crosses, strings.ToLower(cell)) }
func isYes(cell string) bool   { return isCross(cell) || slices.Contains(yeses, strings.ToLower(cell)) }
func isNo(cell string) bool    { return slices.Contains(noes, strings.ToLower(cell)) }
func isMark(cell string) bool  { return isYes(cell) || isNo(cell) }

// isWrittenMark leaves out the digits and letters that a terse application might use as codes.
func isWrittenMark(cell string) bool { return isCross(cell) || isMark(cell) && len(cell) > 1 }

func (c column) holdsMarks() bool { return mostly(c.values, isMark) }

func (c column) holdsWorkplaces() bool { return c.grade(Workplace) == codes }

func titles(columns []column) (all []string) {
	for _, c := range columns {
		all = append(all, c.title)
	}
	return all
}

// findMatrix looks for the list's missing field in the headings.
func (p *plan) findMatrix() {
	if p.Layout == Workplaces {
		return
	}
	free := filter(p.free(), func(c column) bool { return !c.merged && c.title != "" })
	isValue := func(c column) bool {
		return c.likeValue || c.further && c.subject == noField || isNumber(c.title) || hasCodeWord(c.title)
	}
	marked := filter(free, func(c column) bool { return isValue(c) && slices.ContainsFunc(c.values, isMark) && c.holdsMarks() })
	if p.findMatrixOfWorkplaces(filter(free, func(c column) bool { return isValue(c) && (c.values == nil || c.holdsWorkplaces()) })) {
		return
	}
	if p.Layout != Assignments && p.findRolesBeneath(free) {
		return
	}
	isShort := func(cell string) bool { return len(cell) <= longestMark && !isCode(cell) }
	coded := filter(free, func(c column) bool {
		otherMarks := levelOf([]string{c.title}) != noField && mostly(c.values, isShort) && !c.holdsWorkplaces()
		return isValue(c) && hasCodeWord(c.title) && (slices.ContainsFunc(c.values, isMark) || otherMarks)
	})
	if len(coded) > len(marked) {
		marked = coded
	}
	if marked == nil {
		return
	}
	across := p.orient(marked)
	if across == noField || !p.isMatrix(marked, across) {
		return
	}
	// Where the headings are codes, a column such as "Aktivní" is none of them.
	coding := across != Login && mostly(titles(marked), hasCodeWord)
	p.matrix = matrix{across: across, columns: filter(free, func(c column) bool {
		if coding {
			return isValue(c) && hasCodeWord(c.title) || isCapitals(c.title) && c.aspect != attribute && c.holdsMarks()
		}
		return c.holdsMarks() && (isValue(c) || c.aspect != attribute || mostly(c.values, isCross)) || isValue(c) && c.values == nil
	})}
}

// findMatrixOfWorkplaces finds users down, roles across, and in each cell where the role is held.
func (p *plan) findMatrixOfWorkplaces(columns []column) bool {
	has := p.has()
	columns = filter(columns, func(c column) bool { return c.above == BusinessRole || levelOf([]string{c.title}) == BusinessRole })
	filled := slices.ContainsFunc(columns, column.holdsWorkplaces)
	if p.Layout != Assignments || has[BusinessRole] || has[Workplace] || has[Instance] || !filled || every(titles(columns), isInstance) {
		return false
	}
	p.matrix = matrix{across: BusinessRole, inside: Workplace, columns: columns}
	return true
}

// findRolesBeneath finds roles across the header, each with its members listed under it.
func (p *plan) findRolesBeneath(free []column) bool {
	lead, member := p.codes[0], p.codes[1]
	columns := filter(free, func(c column) bool { return levelOf([]string{c.title}) == lead })
	filled := filter(columns, func(c column) bool { return c.values != nil })
	holdsCodes := func(c column) bool { return mostly(c.values, hasCodeWord) }
	besideList := slices.ContainsFunc(slices.Concat(p.columns[lead], p.columns[member]), holdsCodes)
	if len(columns) < 2 || filled == nil || besideList || !every(filled, func(c column) bool { return levelOf(c.values) == member }) {
		return false
	}
	p.matrix, p.columns[lead], p.columns[member] = matrix{across: lead, inside: member, columns: columns}, nil, nil
	return true
}

// isMatrix tells roles across the header from flags such as "Aktivní" or IS_DEFAULT.
func (p *plan) isMatrix(marked []column, across Field) bool {
	prefix, _, _ := strings.Cut(marked[0].title, "_")
	family := len(marked) > 1 && len(prefix) > 2 && every(marked, func(c column) bool { return strings.HasPrefix(c.title, prefix+"_") })
	ticked := len(marked) > 1 && every(marked, func(c column) bool { return mostly(c.values, isCross) })
	announced := marked[0].above == across || slices.ContainsFunc(p.header, func(c column) bool { return c.second == across })
	numbered := mostly(titles(marked), func(title string) bool { return strings.ContainsAny(title, "0123456789") })
	// Only a catalog is whole without its second field.
	return across != ApplicationRole || family || ticked || announced || numbered || levelOf(titles(marked)) == across
}

// orient returns what the headings are, and settles the first column where the corner does not.
func (p *plan) orient(marked []column) (across Field) {
	shown := levelOf(titles(marked))
	if shown == noField && marked[0].above.isRole() && p.columns[marked[0].above] == nil {
		shown = marked[0].above
	}
	if p.Layout == Assignments {
		return p.orientAssignments(marked, shown)
	}
	first, second := p.codes[0], p.codes[1]
	other := map[Field]Field{first: second, second: first}
	if p.columns[first] != nil && p.columns[second] != nil {
		return noField
	}
	down := first
	if p.columns[first] == nil {
		down = second
	}
	side := p.columns[down]
	if side == nil {
		side = filter(p.free(), func(c column) bool {
			return c.place < marked[0].place && c.grade(first) >= singleWords && (c.subject == noField || c.subject == anyRole)
		})
		if side == nil {
			return noField
		}
		side, down = []column{slices.MaxFunc(side, func(a, b column) int { return int(a.grade(first) - b.grade(first)) })}, other[shown]
	}
	if level := levelOf(side[0].values); level != noField && (down == noField || side[0].second == level) {
		down = level
	} else if side[0].second != noField && shown == down {
		down = other[shown]
	}
	across = other[down]
	if across == noField || shown != noField && shown != across || side[0].second.isRole() && other[side[0].second] == noField {
		return noField
	}
	p.columns[across], p.columns[down] = nil, side
	return across
}

func (p *plan) orientAssignments(marked []column, shown Field) Field {
	has := p.has()
	switch {
	case !has[Login] && shown == noField && !every(titles(marked), isNumber):
		return Login
	case has[Instance], has[BusinessRole] && has[Workplace]:
	case has[BusinessRole] && every(titles(marked), func(title string) bool { return slices.ContainsFunc(wordsOf(title), isNumber) }):
		return Workplace
	case !has[Workplace] && every(titles(marked), isInstance):
		return Instance
	case !has[BusinessRole] && (shown == noField || shown == BusinessRole):
		return BusinessRole
	}
	return noField
}

func isInstance(value string) bool {
	cut := strings.LastIndex(value, "_")
	return cut > 0 && isNumber(value[cut+1:])
}
