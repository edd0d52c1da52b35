package supplier

import (
	"slices"
	"strings"
	"time"

	"github.com/idmcheck/idmcheck/internal/config"
	"github.com/idmcheck/idmcheck/internal/oracle"
)

// Row is a row of a test account, with each field as text.
type Row struct {
	Values  map[config.Field]string
	Deleted bool
	Stamp   time.Time
	// Unmapped has the values of Watched.Unmapped.
	Unmapped []string
}

// Grant is what a row of the assignments names.
func (r Row) Grant() Grant {
	return Grant{Role: strings.TrimSpace(r.Values[config.Role]), Workplace: strings.TrimSpace(r.Values[config.Workplace])}
}

// Rows are rows of one view, those of its history included.
type Rows []Row

// Where returns the rows that meet a condition.
func (rs Rows) Where(keep func(Row) bool) Rows {
	return slices.DeleteFunc(slices.Clone(rs), func(r Row) bool { return !keep(r) })
}

// Live returns the rows that are not deleted.
func (rs Rows) Live() Rows { return rs.Where(func(r Row) bool { return !r.Deleted }) }

// Of returns the rows of one grant.
func (rs Rows) Of(grant Grant) Rows { return rs.Where(func(r Row) bool { return r.Grant().Is(grant) }) }

// Newest is the latest stamp.
func (rs Rows) Newest() (stamp time.Time) {
	for _, r := range rs {
		if r.Stamp.After(stamp) {
			stamp = r.Stamp
		}
	}
	return stamp
}

// Shown is what the views show of one account.
type Shown struct{ User, Grants Rows }

// Holds reports whether a live row shows a grant.
func (s Shown) Holds(grant Grant) bool { return len(s.Grants.Of(grant).Live()) > 0 }

func (r Row) isMarked(mark string) bool {
	return strings.Contains(strings.ToLower(r.Values[config.FirstName]+" "+r.Values[config.LastName]), mark)
}

// Sight is what the views showed at one moment.
type Sight struct {
	// Clock is the database's at that moment, and Received ours just after it.
	Clock    oracle.Clock
	Received time.Time
	accounts map[accountID]Shown
}

// accountKey tolerates case and padding, so that they show as a wrong value and not as a missing row.
func accountKey(id string) accountID { return strings.ToUpper(strings.TrimSpace(id)) }

// Of returns the rows of one account.
func (s Sight) Of(user User) Shown { return s.accounts[accountKey(user.ID)] }
