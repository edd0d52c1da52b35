package model

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
)

var rules = Rules{LockedValue: "Y", BadPassword: "short", UnknownRoles: []string{"NONE"}, UnknownWorkplaces: []string{"8473"}}

func valid(changes Values) Values {
	values := Values{
		standard.FirstName: "Jan", standard.LastName: "Novák", standard.Telephone: "222333444", standard.UserLocked: "N",
		standard.UserPassword: "Heslo-1", standard.Role: "TR1", standard.Workplace: "7200",
	}
	maps.Copy(values, changes)
	return values
}

func after(procedures ...standard.Procedure) (account Account) {
	for _, procedure := range procedures {
		_, account = rules.Apply(account, procedure, valid(nil))
	}
	return account
}

func TestEachFaultHasItsCode(t *testing.T) {
	absent, present := Account{}, after(standard.CreateUser)
	for _, c := range []struct {
		account   Account
		procedure standard.Procedure
		changes   Values
		code      standard.Code
	}{
		{present, standard.CreateUser, nil, standard.UserExist},
		{absent, standard.CreateUser, Values{standard.FirstName: ""}, standard.UserFirstNameNull},
		{absent, standard.CreateUser, Values{standard.LastName: ""}, standard.UserLastNameNull},
		{absent, standard.CreateUser, Values{standard.Telephone: ""}, standard.UserPhoneNull},
		{absent, standard.CreateUser, Values{standard.UserPassword: ""}, standard.UserPasswBad},
		{present, standard.ChangePassword, Values{standard.UserPassword: "short"}, standard.UserPasswBad},
		{after(standard.CreateUser, standard.DeleteUser), standard.LockUser, nil, standard.UserNotExist},
		{after(standard.CreateUser, standard.LockUser), standard.LockUser, nil, standard.UserIsLocked},
		{present, standard.UnlockUser, nil, standard.UserIsUnlocked},
		{absent, standard.AddRole, nil, standard.RoleUserNotExist},
		{present, standard.AddRole, Values{standard.Role: "NONE"}, standard.RoleRightsNotExist},
		{present, standard.AddRole, Values{standard.Workplace: "8473"}, standard.RoleWorkplaceNotExist},
		{after(standard.CreateUser, standard.AddRole), standard.AddRole, nil, standard.RoleExist},
		{absent, standard.RemoveRole, nil, standard.RoleNotExist},
		{
			after(standard.CreateUser, standard.AddRole, standard.DeleteUser, standard.CreateUser), standard.RemoveRole, nil,
			standard.RoleNotExist,
		},
		{after(standard.CreateUser, standard.LockUser), standard.DeleteUser, nil, Success},
	} {
		code, _ := rules.Apply(c.account, c.procedure, valid(c.changes))
		NewWithT(t).Expect(code).To(Equal(c.code), "%s %v", c.procedure, c.changes)
	}
}

func TestACallChangesOnlyWhatItIsFor(t *testing.T) {
	g, random, account := NewWithT(t), rand.New(rand.NewPCG(1, 2)), Account{}
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	for range 2000 {
		procedure := standard.Procedures[random.IntN(len(standard.Procedures))]
		held := slices.Clone(account.Grants)
		code, next := rules.Apply(account, procedure, valid(Values{
			standard.Role: pick("TR1", "TR2", "NONE"), standard.UserLocked: pick("Y", "N"),
			standard.Email: pick("", "a@example.com"), standard.UserPassword: pick("Heslo-1", "Heslo-2", ""),
		}))
		g.Expect(slices.Equal(account.Grants, held)).To(BeTrue(), "the earlier state must stay as it was")
		rest := next
		switch {
		case code != Success:
			g.Expect(procedure.Codes()).To(ContainElement(code))
		case procedure == standard.CreateUser || procedure == standard.DeleteUser:
			g.Expect(next.Grants).To(BeEmpty())
			g.Expect(next.Exists).To(Equal(procedure == standard.CreateUser))
			rest = account
		case procedure == standard.UpdateUser:
			rest.Details = account.Details
		case procedure == standard.ChangePassword:
			rest.Password = account.Password
		case procedure == standard.LockUser || procedure == standard.UnlockUser:
			rest.Locked = !next.Locked
		default:
			g.Expect(next.Grants).NotTo(HaveLen(len(held)))
			rest.Grants = account.Grants
		}
		g.Expect(rest).To(Equal(account), string(procedure))
		account = next
	}
}

func TestAnAccountIsInSeveralStatesAtOnce(t *testing.T) {
	g, today := NewWithT(t), time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	world := World{
		"gone": after(standard.CreateUser, standard.DeleteUser),
		"boss": {
			Exists: true, Lives: 2, Locked: true, Details: Values{standard.EndDate: "2026-03-03"}, Grants: []Grant{{"A", "0"}, {"B", "0"}},
		},
		"today": {Exists: true, Lives: 1, Details: Values{standard.StartDate: "2026-03-04", standard.EndDate: "2026-03-04"}},
		"soon":  {Exists: true, Lives: 1, Details: Values{standard.StartDate: "2026-03-05", standard.ManagerID: "boss"}},
	}
	g.Expect(world.States("nobody", today)).To(Equal([]State{NeverExisted}))
	g.Expect(world.States("gone", today)).To(Equal([]State{Deleted}))
	g.Expect(world.States("boss", today)).To(Equal([]State{CreatedAgain, Locked, Expired, SeveralRoles, Manager}))
	g.Expect(world.States("today", today)).To(Equal([]State{Active, NoRole}))
	g.Expect(world.States("soon", today)).To(Equal([]State{NotStarted, NoRole}))
}
