package supplier

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/sample"
	"github.com/idmcheck/idmcheck/internal/text"
	"github.com/idmcheck/idmcheck/reports"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

const (
	usualPrefix = "IDMC"
	// markLength is how many letters are drawn for a run. They end its prefix, and stand in the names of its accounts.
	markLength = 5
	// serialLength is what follows the prefix in an ordinary id.
	serialLength = 2
	// impossibleStart has a sign that Active Directory allows in no login.
	impossibleStart = "i="
)

// IDShape says how ids are made. The zero value gives the run's prefix and a serial number.
type IDShape struct {
	// Pattern, if set, is a regular expression. Such an id could be a real person's, so the users view must show it to be free.
	Pattern string
	// Lower puts the rest in lower case, and Length pads it.
	Lower  bool
	Length int
}

// ownership is what a run knows about an id.
type ownership int

const (
	// untouched ids have been in no call, and tried ones in a call that made no account.
	untouched ownership = iota
	tried
	// ours have been created by this run.
	ours
	// foreign ids belonged to somebody when CreateUser was first called, and are never named again.
	foreign
)

type accountID = string

type idPattern = string

// register keeps the ids of a run.
type register struct {
	drawing sync.Mutex
	free    map[idPattern][]accountID
	drawn   []accountID

	mu     sync.Mutex
	owners map[accountID]ownership
}

func (g *register) owner(id string) ownership {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.owners[id]
}

// settle records what a call showed. Once an id is known to be ours or another's, it stays so.
func (g *register) settle(id string, owner ownership) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.owners[id] < ours {
		g.owners[id] = owner
	}
}

func (g *register) wasDrawn(id string) bool {
	g.drawing.Lock()
	defer g.drawing.Unlock()
	return slices.ContainsFunc(g.drawn, func(drawn string) bool { return strings.HasPrefix(id, drawn) })
}

// Created counts the accounts that the run has created.
func (r *Run) Created() (count int) {
	r.ids.mu.Lock()
	defer r.ids.mu.Unlock()
	for _, owner := range r.ids.owners {
		if owner == ours {
			count++
		}
	}
	return count
}

// OwnIDs lists the starts of all the ids that the run's calls have named.
func (r *Run) OwnIDs() (starts []string) {
	r.ids.mu.Lock()
	defer r.ids.mu.Unlock()
	for id, owner := range r.ids.owners {
		if r.User(id).HasPrefix() {
			id = r.prefix
		}
		if owner != foreign {
			starts = append(starts, id)
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// HasPrefix reports an id that starts with the run's own prefix, and so cannot be anybody else's.
func (u User) HasPrefix() bool { return strings.HasPrefix(strings.ToUpper(u.ID), u.run.prefix) }

// IsOurs reports an id that may be named in any call: it has the run's prefix, nobody can have it, or the run has created it.
func (u User) IsOurs() bool {
	owner := u.run.ids.owner(u.ID)
	return owner == ours || (u.HasPrefix() || strings.HasPrefix(u.ID, impossibleStart)) && owner != foreign
}

// IsForeign reports an id that CreateUser found to be taken.
func (u User) IsForeign() bool { return u.run.ids.owner(u.ID) == foreign }

// With returns the account whose id is this one's and more. No real id contains this one, so that is free too.
func (u User) With(suffix string) User { return u.run.User(u.ID + suffix) }

// tokenOf is the letters that were drawn for a run.
func tokenOf(prefix string) string { return strings.ToLower(prefix[max(0, len(prefix)-markLength):]) }

// markStart makes a mark that no real name has, whatever letters follow it.
const markStart = "qx"

// markOf is what stands in the names of a run's accounts.
func markOf(prefix string) string { return markStart + tokenOf(prefix) }

var (
	usualRunPrefix = regexp.MustCompile(`^` + usualPrefix + `[A-Z2-7]{5}[A-Z]?\d`)
	anyMark        = regexp.MustCompile(markStart + `[a-z]{5}`)
)

// IsTestAccount reports an account that some run of idmcheck has made, by its id or by its names.
func IsTestAccount(id, names string) bool {
	return usualRunPrefix.MatchString(strings.ToUpper(id)) || anyMark.MatchString(strings.ToLower(names))
}

// HasMade reports an account of this very run, by its id or by its names.
func (r *Run) HasMade(id, names string) bool {
	return r.prefix != "" && (r.User(id).HasPrefix() || strings.Contains(strings.ToLower(names), markOf(r.prefix))) ||
		r.ids.owner(id) == ours || r.ids.owner(strings.ToLower(id)) == ours || r.ids.owner(strings.ToUpper(id)) == ours
}

func (r *Run) serial() string {
	return fmt.Sprintf("%0*s", serialLength, strings.ToUpper(strconv.FormatInt(r.serials.Add(1), 36)))
}

// UnusedID returns an account that does not exist, and whose id starts with the run's prefix.
// To create an account use FreeID, whose ids the application is known to accept.
func (r *Run) UnusedID() User {
	r.API()
	return r.User(r.prefix + r.serial())
}

// ShortestPrefixed is the length of the shortest id that has the run's prefix.
func (r *Run) ShortestPrefixed() int { return len(r.prefix) + serialLength }

// FreeID returns an account that does not exist, with an id that the application accepts.
func (a *App) FreeID(ctx context.Context) User { return a.FreeIDLike(ctx, a.Dialect(ctx).ID) }

// ImpossibleID returns an account that no person can have, however short its id. The application may well refuse such an id.
func (a *App) ImpossibleID(ctx context.Context, length int) User {
	return a.FreeIDLike(ctx, IDShape{Pattern: fmt.Sprintf("%s[a-z]{%d}", impossibleStart, length-len(impossibleStart))})
}

// FreeIDLike returns an account that does not exist, with an id of a given shape.
func (a *App) FreeIDLike(ctx context.Context, shape IDShape) User {
	if shape.Pattern != "" {
		return a.User(a.drawFree(ctx, shape.Pattern))
	}
	id := a.UnusedID().ID
	id += strings.Repeat("X", max(0, shape.Length-len(id)))
	if shape.Lower {
		set := a.API().Prefix
		id = set + strings.ToLower(id[len(set):])
	}
	return a.User(id)
}

func (a *App) drawFree(ctx context.Context, pattern string) string {
	const rounds = 5
	users := a.markedView(ctx)
	a.ids.drawing.Lock()
	defer a.ids.drawing.Unlock()
	for range rounds {
		if len(a.ids.free[pattern]) == 0 {
			a.ids.free[pattern] = a.findFree(ctx, users, sample.MustParsePattern(pattern))
		}
	}
	free := a.ids.free[pattern]
	if len(free) == 0 {
		verdict.NotRun(reports.NotConfigured, text.F(
			"No free id of the shape %s was found; give api.id_pattern more room.",
			"Nenašel se volný identifikátor tvaru %s; zadejte v api.id_pattern volnější vzor.", pattern))
	}
	a.ids.free[pattern] = free[1:]
	return free[0]
}

// findFree draws ids that are no part of any other, since a supplier may match by prefix or with LIKE.
func (a *App) findFree(ctx context.Context, users *Watched, pattern sample.Pattern) (free []string) {
	const batch = 30
	candidates := make([]string, batch)
	for i := range candidates {
		candidates[i] = pattern.Draw()
	}
	taken := verdict.Get(a.DB(ctx).Containing(ctx, users.Relation, candidates))
	for _, id := range candidates {
		contains := func(other string) bool { return strings.Contains(strings.ToUpper(other), strings.ToUpper(id)) }
		overlaps := func(other string) bool {
			return contains(other) || strings.Contains(strings.ToUpper(id), strings.ToUpper(other))
		}
		if !slices.ContainsFunc(taken, contains) && !slices.ContainsFunc(a.ids.drawn, overlaps) {
			free, a.ids.drawn = append(free, id), append(a.ids.drawn, id)
		}
	}
	return free
}

// markedView is the users view, if it can show the run's mark. Nothing else could tell our account from a person's after a crash.
func (a *App) markedView(ctx context.Context) *Watched {
	users := a.Window(ctx).Users
	if !users.Has(config.LastName) && !users.Has(config.FirstName) {
		verdict.NotRun(reports.NotConfigured, text.T(
			"An id without the run's prefix needs a readable users view that shows a name; set views.users.columns.last_name.",
			"Identifikátor bez předpony běhu vyžaduje čitelný pohled uživatelů se jménem; nastavte views.users.columns.last_name."))
	}
	return users
}

// Recognise takes an account for ours if a view shows it with the run's mark, as it may after a call that reported an error.
func (u User) Recognise(shown Shown) {
	if slices.ContainsFunc(shown.User, func(row Row) bool { return row.isMarked(markOf(u.run.prefix)) }) {
		u.run.ids.settle(u.ID, ours)
	}
}
