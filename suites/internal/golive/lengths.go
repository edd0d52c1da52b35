package golive

import (
	"context"
	"strings"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
	"github.com/idmcheck/idmcheck/internal/standard"
	"github.com/idmcheck/idmcheck/internal/text"
	. "github.com/idmcheck/idmcheck/suites/check"
	"github.com/idmcheck/idmcheck/suites/internal/plan"
	"github.com/idmcheck/idmcheck/suites/internal/sources"
	"github.com/idmcheck/idmcheck/suites/supplier"
	"github.com/idmcheck/idmcheck/suites/verdict"
)

// copied is a column of GMUSERS that OIM passes to the application.
type copied struct {
	column    string
	parameter standard.Parameter
	field     config.Field
	// limit is the subject under which the plan notes how long it may be.
	limit string
}

var copiedColumns = []copied{
	{"AD_USERNAME", standard.UserID, config.UserID, "id length"},
	{"JMENO", standard.FirstName, config.FirstName, "names"},
	{"PRIJMENI", standard.LastName, config.LastName, "names"},
	{"EMAIL", standard.Email, config.Email, "email"},
	{"TEL", standard.Telephone, config.Telephone, "telephone"},
}

// rehearseLengths sends made-up values as long as the longest in GMUSERS, which may be longer than any that the plan has tried.
func rehearseLengths(ctx context.Context, app *supplier.App) {
	app.NeedWorking(ctx, standard.CreateUser, standard.UpdateUser, standard.DeleteUser)
	catalog := sources.GMUsers(ctx, app)
	plan.Walk.Result(ctx, app).NeedWhole()
	var problems []text.Text
	app.Occupy(ctx, app.TakeSeat(ctx, 2), func(seated *supplier.App) {
		problems = nil
		user := seated.NewUser(ctx)
		creation := seated.Answers
		for _, c := range copiedColumns {
			length := verdict.Get(app.DB(ctx).Longest(ctx, catalog.Relation, catalog.Pick(c.column)...))[0]
			seated.Answers = nil
			problem := c.try(ctx, seated, user, length)
			if problem.IsZero() {
				continue
			}
			if len(problems) == 0 {
				app.Answers, app.Query = append(creation, seated.Answers...), seated.Query
			}
			problems = append(problems, text.Join(" ", text.F(
				"The longest %s in GMUSERS has %d characters.", "Nejdelší %s v GMUSERS má délku %d.", c.column, length), problem,
				c.learnedLimit(app)))
		}
	})
	Expect(problems).To(BeNone(text.T("every value is accepted and kept whole", "každá hodnota je přijata a uložena celá")))
}

func (c copied) learnedLimit(app *supplier.App) text.Text {
	for _, limit := range app.Learned().Handover.Limits {
		if limit.Subject == c.limit {
			return text.F("Its limit: %s.", "Omezení: %s.", limit.Text)
		}
	}
	return text.Text{}
}

func (c copied) try(ctx context.Context, app *supplier.App, user supplier.User, length int) text.Text {
	call, longer := c.lengthened(ctx, app, user, length)
	if !longer {
		return text.Text{}
	}
	user = app.User(call.Account())
	if answer := app.Call(ctx, call); !answer.Succeeded() {
		return answer.Sentence()
	}
	users := app.Window(ctx).Users
	isWhole := func(sight supplier.Sight) bool {
		rows := sight.Of(user).User.Live()
		return len(rows) > 0 &&
			len(rows[0].Values[c.field]) >= len(strings.NewReplacer(" ", "", "+420", "").Replace(call.Values[c.parameter]))
	}
	if users.Has(c.field) && !isWhole(app.Await(ctx, isWhole, user)) {
		app.Query = users.Query([]config.Field{c.field}, false, user).Query
		return text.F("%s does not show such a value whole.", "%s takovou hodnotu neukazuje celou.", users.Name)
	}
	return text.Text{}
}

func (c copied) lengthened(ctx context.Context, app *supplier.App, user supplier.User, length int) (call oracle.Call, longer bool) {
	call = user.Update()
	usual := call.Values[c.parameter]
	missing := length - len(usual)
	switch {
	case missing <= 0 || usual == "":
		return call, false
	case c.parameter == standard.UserID:
		return app.FreeID(ctx).With(strings.Repeat("0", missing)).Create(), true
	case c.parameter == standard.Telephone:
		return call.With(c.parameter, usual+strings.Repeat("0", missing)), true
	}
	return call.With(c.parameter, usual[:1]+strings.Repeat("a", missing)+usual[1:]), true
}
