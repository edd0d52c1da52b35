package oracle

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Only the supplier's names are quoted, so these are the views and tables of theirs that a query reads.
var quotedRelation = regexp.MustCompile(`\b(?:FROM|JOIN) ("[^"]+"(?:\."[^"]+")?)`)

// views names what a query reads of the supplier's. It is empty for a query of the dictionary.
func (q *statement) views() string {
	var names []string
	for _, match := range quotedRelation.FindAllStringSubmatch(string(q.sql), -1) {
		if name := strings.ReplaceAll(match[1], `"`, ""); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// viewLosses is how many sessions in a row a view has cost, and why the last one went.
type viewLosses struct {
	count int
	last  error
}

// query reads rows, and says whose trouble a failure is. A view that keeps costing sessions is given
// up alone, so that the rest of the database is still checked.
func (s *session) query(ctx context.Context, q *statement) ([][]string, error) {
	c, views := s.client, q.views()
	if s.lost != nil {
		return nil, s.lost
	}
	if err := c.givenUp(views); err != nil {
		return nil, err
	}
	rows, err := s.fetch(ctx, q)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return nil, explainRefusedQuery(refusal, views)
	}
	if views == "" || ctx.Err() != nil {
		return rows, err
	}
	if s.lost != nil {
		err, s.lostOnView = inView(views, err), true
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if s.lost == nil {
		delete(c.views, views)
	} else {
		c.views[views] = viewLosses{count: c.views[views].count + 1, last: err}
	}
	return rows, err
}

func (c *Client) givenUp(views string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if losses := c.views[views]; losses.count >= maxLosses {
		return losses.last
	}
	return nil
}

func inView(views string, err error) error {
	return text.Errorf("%s could not be read. %s", "%s se nepodařilo přečíst. %s", views, err)
}

func explainRefusedQuery(refusal *Refusal, views string) error {
	switch {
	case refusal.isDeadLink() && views != "":
		return inView(views, text.Errorf("A database link that it uses does not work: %s",
			"Nefunguje databázový link, který používá: %s", refusal))
	case refusal.IsEnvironmental() && views != "":
		return inView(views, text.Errorf("The database itself got in the way: %s", "Překážkou byla sama databáze: %s", refusal))
	case refusal.IsEnvironmental(), views != "" && !refusal.isOurSyntax():
		return refusal
	case refusal.has(942, 1031):
		return text.Errorf("The account may not read a view of Oracle's dictionary that is usually granted to PUBLIC (%s); ask a DBA.",
			"Účet nesmí číst pohled slovníku Oracle, který bývá přístupný pro PUBLIC (%s); obraťte se na správce databáze.", refusal)
	}
	return &Rejection{Refusal: *refusal}
}

// Rejection is Oracle's refusal of a statement that idmcheck wrote wrongly. It does not unwrap to a
// Refusal, so that no check can take it for the supplier's.
type Rejection struct{ Refusal Refusal }

func (r *Rejection) Error() string { return r.Message().EN }

// Message says whose fault it is.
func (r *Rejection) Message() text.Text {
	return text.F(`Oracle rejected a statement of idmcheck's (%s). That is a fault of idmcheck, not of the application; `+
		`please report it, with the file from "idmcheck doctor --bundle FILE".`,
		"Oracle odmítl příkaz, který sestavil idmcheck (%s). Jde o chybu nástroje idmcheck, nikoli aplikace; "+
			"nahlaste ji prosím a přiložte soubor z „idmcheck doctor --bundle SOUBOR“.", r.Refusal.Text)
}

// IsOurFault marks the error for those who give verdicts.
func (*Rejection) IsOurFault() bool { return true }
