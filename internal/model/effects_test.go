package model

import (
	"testing"
	"time"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/internal/standard"
)

// person is the parameters that §4.1 and §4.2 share, but for the id.
func person() Values {
	return Values{
		standard.FirstName: "Eva", standard.LastName: "Nová", standard.Organization: "VZP", standard.EmployeeType: "Full-Time",
		standard.ManagerID: "boss", standard.Email: "eva@example.com", standard.Telephone: "222111000",
		standard.StartDate: "1949-01-01", standard.EndDate: "2099-12-31",
	}
}

func accepted(t *testing.T, before Account, procedure standard.Procedure, values Values) Account {
	t.Helper()
	code, account := rules.Apply(before, procedure, values)
	NewWithT(t).Expect(code).To(Equal(Success), "%s on %+v", procedure, before)
	return account
}

func TestCreateUserStoresEveryParameterAndNothingOfAnEarlierLife(t *testing.T) {
	deleted := after(standard.CreateUser, standard.AddRole, standard.LockUser, standard.DeleteUser)
	for flag, locked := range map[string]bool{"Y": true, "N": false} {
		values := valid(person())
		values[standard.UserLocked] = flag
		NewWithT(t).Expect(accepted(t, deleted, standard.CreateUser, values)).To(Equal(
			Account{Exists: true, Lives: 2, Locked: locked, Details: person(), Password: "Heslo-1"}))
	}
}

func TestTheApplicationDecidesWhichValueLocks(t *testing.T) {
	for flag, locked := range map[string]bool{"1": true, "0": false, "Y": false} {
		_, account := Rules{LockedValue: "1"}.Apply(Account{}, standard.CreateUser, valid(Values{standard.UserLocked: flag}))
		NewWithT(t).Expect(account.Locked).To(Equal(locked), flag)
	}
}

// §4.9 gives the codes for a missing name or telephone to CreateUser alone.
func TestUpdateUserSetsEveryDetailAndNullClearsIt(t *testing.T) {
	g, account := NewWithT(t), accepted(t, after(standard.CreateUser), standard.UpdateUser, person())
	g.Expect(account.Details).To(Equal(person()))
	for parameter := range person() {
		values := person()
		delete(values, parameter)
		g.Expect(accepted(t, account, standard.UpdateUser, values).Details).To(Equal(values))
	}
}

func TestALockOrTheDatesStopNoOrdinaryCall(t *testing.T) {
	for _, state := range []Values{{standard.UserLocked: "Y"}, {standard.EndDate: "1949-01-01"}, {standard.StartDate: "2099-01-01"}} {
		g, account := NewWithT(t), accepted(t, Account{}, standard.CreateUser, valid(state))
		g.Expect(accepted(t, account, standard.UpdateUser, person()).Locked).To(Equal(account.Locked))
		g.Expect(accepted(t, account, standard.ChangePassword, Values{standard.UserPassword: "Heslo-2"}).Password).To(Equal("Heslo-2"))
		account = accepted(t, account, standard.AddRole, valid(nil))
		g.Expect(accepted(t, account, standard.RemoveRole, valid(nil)).Grants).To(BeEmpty())
		g.Expect(accepted(t, account, standard.DeleteUser, nil)).To(Equal(Account{Lives: 1}))
	}
}

func TestAGrantIsARoleAtOneWorkplace(t *testing.T) {
	g, account := NewWithT(t), after(standard.CreateUser)
	naming := func(grant Grant) Values {
		return Values{standard.Role: grant.Role, standard.Workplace: grant.Workplace}
	}
	grants := []Grant{{"TR1", "0100"}, {"TR1", "100"}, {"TR10", "0100"}, {"tr1", "0100"}}
	for _, grant := range grants {
		account = accepted(t, account, standard.AddRole, naming(grant))
	}
	g.Expect(accepted(t, account, standard.RemoveRole, naming(grants[0])).Grants).To(ConsistOf(grants[1:]))
	for _, unheld := range []Grant{{"TR10", "100"}, {"NONE", "0100"}, {"TR1", "8473"}} {
		code, _ := rules.Apply(account, standard.RemoveRole, naming(unheld))
		g.Expect(code).To(BeEquivalentTo("ROLE_NOT_EXIST"), "%v", unheld)
	}
}

func TestAMissingAccountGetsTheCodeOfItsProcedure(t *testing.T) {
	for procedure, want := range map[standard.Procedure]string{
		standard.UpdateUser: "USER_NOT_EXIST", standard.ChangePassword: "USER_NOT_EXIST", standard.LockUser: "USER_NOT_EXIST",
		standard.UnlockUser: "USER_NOT_EXIST", standard.DeleteUser: "USER_NOT_EXIST",
		standard.AddRole: "ROLE_USER_NOT_EXIST", standard.RemoveRole: "ROLE_NOT_EXIST",
	} {
		for _, missing := range []Account{{}, after(standard.CreateUser, standard.AddRole, standard.DeleteUser)} {
			code, account := rules.Apply(missing, procedure, valid(nil))
			NewWithT(t).Expect(code).To(BeEquivalentTo(want), string(procedure))
			NewWithT(t).Expect(account).To(Equal(missing), string(procedure))
		}
	}
}

func TestNobodyManagesADeletedAccount(t *testing.T) {
	g, today := NewWithT(t), time.Date(2026, 3, 4, 0, 0, 0, 0, time.UTC)
	world := World{"boss": after(standard.CreateUser, standard.AddRole)}
	world["eva"] = accepted(t, Account{}, standard.CreateUser, valid(person()))
	g.Expect(world.States("boss", today)).To(Equal([]State{Active, Manager}))
	world["eva"] = accepted(t, world["eva"], standard.DeleteUser, nil)
	g.Expect(world.States("boss", today)).To(Equal([]State{Active}))
}

func TestEveryStateHasANameEvenOneFromALaterRelease(t *testing.T) {
	g := NewWithT(t)
	for _, state := range States {
		g.Expect(state.Name().CS).NotTo(BeElementOf("", state.Name().EN), string(state))
	}
	g.Expect(State("merged").Name().EN).To(Equal("merged"))
}
