package supplier

import (
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/secret"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
)

// maxTries bounds the calls of CreateUser that look for values which it accepts.
const maxTries = 120

// passwordModels are tried in turn while the answer is USER_PASSW_BAD.
var passwordModels = []secret.Value{
	usualPassword, "Aaa9#Aa9aaA9", "Aa9#aAa9", "Aaaa9aAa9aaAaa9a", "Aaa9aAa9aaA9", "Aa9aaAa9", "Aa9_aAa9", "Aa9!aAa9aA",
	"Aaa9#Aa9!aAaa9a$Aa9aAa", "Aaaaaaa9", "aaaaaa99", "Aa9aA9",
}

// IDs as VZP has them (§2.3.1). They start with idm where they can, which no Czech surname does.
const (
	PersonalID  = `idm[a-z]{2}[0-9]{2}`
	TechnicalID = `IDMC[A-Z]{2}[0-9]`
	NumericID   = `9[0-9]{6}`
)

// rung is one value that a ladder can try.
type rung struct {
	label string
	apply func(*Dialect)
}

// ladder is the values of one parameter, the likeliest to be accepted first.
type ladder struct {
	setting string
	rungs   []rung
}

func (l *ladder) add(label string, apply func(*Dialect)) {
	if !slices.ContainsFunc(l.rungs, func(r rung) bool { return r.label == label }) {
		l.rungs = append(l.rungs, rung{label, apply})
	}
}

// search is the tries of CreateUser so far.
type search struct {
	*learner
	tries int
	// password is the first of passwordModels that has not been refused as such.
	password int
}

// firstAccount finds values that CreateUser accepts, and leaves them in the dialect.
func (l *learner) firstAccount() (User, bool) {
	s, usual := &search{learner: l}, l.knownDialect()
	user, created := s.try(usual)
	if !created && !s.isSpent() {
		user, created = s.climb(usual)
	}
	if !created {
		l.amendDialect(func(d *Dialect) { *d = usual })
		return user, false
	}
	longer := user.With("1")
	takesLonger := l.Call(l.ctx, longer.Create()).plain()
	l.Discard(l.ctx, longer)
	l.amendDialect(func(d *Dialect) { d.TakesLongerIDs = takesLonger })
	return user, true
}

func (s *search) isSpent() bool { return s.tries >= maxTries || s.password == len(passwordModels) }

// try creates an account in a dialect. A refused password says what is wrong, so the next one is tried at once.
func (s *search) try(dialect Dialect) (user User, created bool) {
	for !s.isSpent() {
		if s.password > 0 {
			dialect.Password = passwordModels[s.password]
		}
		s.amendDialect(func(d *Dialect) { *d = dialect })
		user = s.FreeIDLike(s.ctx, dialect.ID)
		s.tries++
		answer := s.Call(s.ctx, user.Create())
		switch {
		case answer.plain():
			return user, s.confirm(user, answer)
		case answer.Is(standard.UserPasswBad) && s.API().Password != "":
			s.password = len(passwordModels)
		case answer.Is(standard.UserPasswBad):
			s.password++
		case !user.IsForeign() || user.HasPrefix():
			return user, false
		}
	}
	return user, false
}

// confirm makes sure that an id without the prefix is now ours. The answer alone could be a refusal in the supplier's own words.
func (s *search) confirm(user User, answer Answer) bool {
	if !user.IsOurs() {
		user.Recognise(s.shown(user, func(sight Sight) bool { return len(sight.Of(user).User) > 0 }))
	}
	if user.IsOurs() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.creationValue = &answer.Value
		return true
	}
	s.tries = maxTries // more accounts that cannot be seen could never be removed
	return false
}

// climb tries combinations of the ladders' values, those nearest to the likeliest first. No answer says which value was wrong.
func (s *search) climb(usual Dialect) (user User, created bool) {
	ladders := s.ladders()
	for _, choice := range combinations(ladders) {
		dialect := usual
		for i, ladder := range ladders {
			ladder.rungs[choice[i]].apply(&dialect)
		}
		user, created = s.try(dialect)
		if created {
			return s.preferUsual(user, usual), true
		}
	}
	s.Window(s.ctx).Trouble.Raise() // the rows that could not be read might have told
	s.refusals[standard.CreateUser] = describeTries(s.tries, ladders)
	return user, false
}

// preferUsual goes back to each usual value that was not the obstacle, since those are the safest.
func (s *search) preferUsual(user User, usual Dialect) User {
	for _, restore := range []func(*Dialect){
		func(d *Dialect) { d.ID = usual.ID },
		func(d *Dialect) { d.Email = usual.Email },
		func(d *Dialect) { d.Telephone = usual.Telephone },
	} {
		accepted := s.knownDialect()
		wanted := accepted
		restore(&wanted)
		if wanted.ID == accepted.ID && wanted.Email == accepted.Email && wanted.Telephone == accepted.Telephone {
			continue
		}
		s.tries = min(s.tries, maxTries-1)
		if other, created := s.try(wanted); created {
			s.Discard(s.ctx, user)
			user = other
		} else {
			s.amendDialect(func(d *Dialect) { *d = accepted })
		}
	}
	return user
}

// combinations lists the ways to pick one rung of each ladder, by the sum of their places.
func combinations(ladders []ladder) [][]int {
	choices := [][]int{nil}
	for _, ladder := range ladders {
		var longer [][]int
		for _, choice := range choices {
			for place := range ladder.rungs {
				longer = append(longer, append(slices.Clone(choice), place))
			}
		}
		choices = longer
	}
	// A second departure from the likeliest counts for more than a further step down one ladder.
	cost := func(choice []int) (sum int) {
		for _, place := range choice {
			sum += place + min(place, 1)
		}
		return sum
	}
	slices.SortStableFunc(choices, func(a, b []int) int { return cost(a) - cost(b) })
	return choices
}

func describeTries(tries int, ladders []ladder) text.Text {
	lines := []text.Text{text.F(
		"None of %d tries was accepted. If the application needs other values, name them in these settings:",
		"Neuspěl žádný z pokusů (%d). Potřebuje-li aplikace jiné hodnoty, uveďte je v těchto nastaveních:", tries)}
	for _, ladder := range ladders {
		var labels []string
		for _, rung := range ladder.rungs {
			labels = append(labels, rung.label)
		}
		lines = append(lines, text.F("%s (tried: %s)", "%s (zkoušeno: %s)", ladder.setting, strings.Join(labels, "; ")))
	}
	return text.Join("\n", lines...)
}
